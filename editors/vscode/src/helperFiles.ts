// The server reads debian/rules, the changelog and debhelper's files as plain text, and has findings and fixes there.
import * as vscode from "vscode";
import {
  CodeActionRequest,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";
import type { LanguageClient, StaticFeature } from "vscode-languageclient/node";
import { controlFiles, isControlFile } from "./documents";

const inDebian = { scheme: "file", pattern: "**/debian/*" };

/** Extends to these files only what works there, so that their own formatters and hovers stay in charge. */
export function helperFilesFeature(client: LanguageClient): StaticFeature {
  return {
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
    initialize({ experimental, codeActionProvider }) {
      if (!(experimental as { helperFiles?: boolean } | undefined)?.helperFiles) {
        return;
      }
      const [id, documentSelector] = ["helperFiles", [...controlFiles, inDebian]];
      client.getFeature(DidOpenTextDocumentNotification.method).register({ id, registerOptions: { documentSelector } });
      client.getFeature(DidCloseTextDocumentNotification.method).register({ id, registerOptions: { documentSelector } });

      // With a second registration of these, debian/control would have each change and each action twice.
      const changes = client.getFeature(DidChangeTextDocumentNotification.method);
      changes.clear();
      changes.register({ id, registerOptions: { documentSelector, syncKind: TextDocumentSyncKind.Incremental } });
      const actions = client.getFeature(CodeActionRequest.method);
      actions.clear();
      actions.register({ id, registerOptions: { ...(codeActionProvider as object), documentSelector } });
    },
  };
}

/** Loads the debian/control beside each visible helper file, since their findings come from it. */
export function loadControlFiles(): void {
  for (const { document } of vscode.window.visibleTextEditors) {
    if (vscode.languages.match(inDebian, document) > 0 && !isControlFile(document)) {
      // A folder may be called debian and have no control file.
      vscode.workspace.openTextDocument(vscode.Uri.joinPath(document.uri, "../control")).then(undefined, () => undefined);
    }
  }
}
