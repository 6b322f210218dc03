import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { toggleComment } from "./comment";
import { Dimmer } from "./dimmer";
import { activeControlFile, isControlFile } from "./documents";
import { explain, readRulePage, ruleScheme } from "./explain";
import { fixAll } from "./fixAll";
import { showLog } from "./log";
import { Server } from "./server";
import { resetTarget } from "./settings";
import { Status } from "./status";
import { selectSuite } from "./suite";
import { requestTargets, selectTarget } from "./target";

let activeServer: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const dimmer = new Dimmer();
  const server = new Server(context.extensionPath, dimmer);
  const status = new Status(server);
  activeServer = server;

  // The extension is active in every window, but the server runs only once it has a file.
  const follow = (): void => {
    if (vscode.workspace.textDocuments.some(isControlFile)) {
      void server.startOnce();
    }
    void status.refresh();
  };

  context.subscriptions.push(
    dimmer,
    status,
    server.log,
    server.onDidChange(() => status.refresh()),
    vscode.window.onDidChangeActiveTextEditor(follow),
    vscode.workspace.onDidOpenTextDocument(follow),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("depsLsp.serverPath") && server.started) {
        await server.restart();
      } else if (event.affectsConfiguration("depsLsp")) {
        await server.sendSettings();
      }
    }),
    vscode.commands.registerCommand("depsLsp.restart", () => server.restart()),
    vscode.commands.registerCommand("depsLsp.showLog", () => showLog(server.log)),
    vscode.commands.registerCommand("depsLsp.fixAll", () => onActiveFile(server, fixAll)),
    vscode.commands.registerCommand("depsLsp.selectTarget", () =>
      onActiveFile(server, async (client, document) => selectTarget(await requestTargets(client, document))),
    ),
    vscode.commands.registerCommand("depsLsp.selectSuite", () => onActiveFile(server, selectSuite)),
    vscode.commands.registerCommand("depsLsp.resetTarget", resetTarget),
    vscode.commands.registerCommand("depsLsp.explain", (code?: string) => onServer(server, (client) => explain(client, code))),
    vscode.workspace.registerTextDocumentContentProvider(ruleScheme, {
      provideTextDocumentContent: (uri) => onServer(server, (client) => readRulePage(client, uri)),
    }),
    vscode.commands.registerTextEditorCommand("depsLsp.toggleComment", toggleComment),
  );
  follow();
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}

async function onActiveFile(
  server: Server,
  action: (client: LanguageClient, document: vscode.TextDocument) => Promise<void>,
): Promise<void> {
  const document = activeControlFile();
  if (!document) {
    void vscode.window.showInformationMessage("Open a Debian control file first.");
    return;
  }
  await onServer(server, (client) => action(client, document));
}

async function onServer<T>(server: Server, action: (client: LanguageClient) => Promise<T>): Promise<T | undefined> {
  await server.startOnce();
  if (!server.running) {
    void vscode.window.showErrorMessage('The deps-lsp server is not running. Run "deps-lsp: Restart Server".');
    return undefined;
  }
  return action(server.running);
}
