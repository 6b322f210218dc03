import * as vscode from "vscode";
import { CodeActionKind, CodeActionRequest, CodeActionTriggerKind, Command } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";
import { notify, showBriefly } from "./messages";
import { requestTargets } from "./target";

/** Applies the server's safe fixes. VS Code's own Fix All would apply other extensions' fixes too. */
export async function fixAll(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const version = document.version;
  const actions = await client.sendRequest(CodeActionRequest.type, {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    range: client.code2ProtocolConverter.asRange(document.validateRange(new vscode.Range(0, 0, document.lineCount, 0))),
    context: { diagnostics: [], only: [CodeActionKind.SourceFixAll], triggerKind: CodeActionTriggerKind.Invoked },
  });
  const action = actions?.[0];
  if (!action || Command.is(action) || !action.edit) {
    // If the project file is the cause, the server has said so.
    if (!(await requestTargets(client, document.uri)).frozen) {
      showBriefly("no safe fixes to apply");
    }
    return;
  }
  const edit = await client.protocol2CodeConverter.asWorkspaceEdit(action.edit);
  if (document.version !== version || !(await vscode.workspace.applyEdit(edit))) {
    notify("Warning", "The file changed or is read-only, so no fix was applied.");
  }
}
