import * as vscode from "vscode";
import { CodeActionKind, CodeActionRequest, Command } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";

/** Applies the server's safe fixes. VS Code's own Fix All would apply other extensions' fixes too. */
export async function fixAll(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const version = document.version;
  const actions = await client.sendRequest(CodeActionRequest.type, {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    range: client.code2ProtocolConverter.asRange(document.validateRange(new vscode.Range(0, 0, document.lineCount, 0))),
    context: { diagnostics: [], only: [CodeActionKind.SourceFixAll] },
  });
  const action = actions?.[0];
  if (!action || Command.is(action) || !action.edit) {
    vscode.window.setStatusBarMessage("deps-lsp: no safe fixes to apply", 5000);
    return;
  }
  const edit = await client.protocol2CodeConverter.asWorkspaceEdit(action.edit);
  if (document.version !== version || !(await vscode.workspace.applyEdit(edit))) {
    void vscode.window.showWarningMessage("The file changed or is read-only, so no fix was applied.");
  }
}
