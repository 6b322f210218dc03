// All that the extension shows outside the editor passes through here, since it may quote a stranger's file.
import * as vscode from "vscode";
import { Message } from "vscode-languageclient/node";
import type { MessageStrategy } from "vscode-languageclient/node";

/** Keeps VS Code from reading [label](command:name) as a link, or $(name) as an icon. A link has no escape. */
export function plainText(text: string): string {
  return text.replace(/([\]$])\(/g, "$1 (");
}

/** A button of a notification. */
export interface Button {
  title: string;
  command: string;
  argument?: unknown;
}

/** Shows a notification without waiting for it, and runs the command of the button that is clicked. */
export function notify(level: "Information" | "Warning" | "Error", message: string, ...buttons: Button[]): void {
  void vscode.window[`show${level}Message`](plainText(message), ...buttons).then(async (clicked) => {
    if (clicked) {
      await vscode.commands.executeCommand(clicked.command, clicked.argument);
    }
  });
}

export function showBriefly(message: string): void {
  vscode.window.setStatusBarMessage(plainText(`deps-lsp: ${message}`), 5000);
}

/** Cleans the server's text that the client library shows by itself. The server may be an older one. */
export const plainMessages: MessageStrategy = {
  handleMessage(message, next) {
    if (Message.isResponse(message)) {
      clean(message.error);
    } else if (Message.isNotification(message) || Message.isRequest(message)) {
      if (message.method.startsWith("window/showMessage")) {
        clean(message.params);
      } else if (message.method === "$/progress") {
        clean((message.params as { value?: object }).value);
      }
    }
    return next(message);
  },
};

function clean(shown: object | undefined): void {
  const members = (shown ?? {}) as Record<string, unknown>;
  for (const name of ["message", "title"]) {
    if (typeof members[name] === "string") {
      members[name] = plainText(members[name]);
    }
  }
}
