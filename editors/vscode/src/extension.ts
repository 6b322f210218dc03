import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { toggleComment } from "./comment";
import { Dimmer } from "./dimmer";
import { activeControlFile, isControlFile } from "./documents";
import { explain, readRulePage, ruleScheme } from "./explain";
import { fetchSuite } from "./fetch";
import { fixAll } from "./fixAll";
import { loadControlFiles } from "./helperFiles";
import { showLog } from "./log";
import { notify } from "./messages";
import { openProjectFile, resetTarget } from "./project";
import { Server } from "./server";
import { Settings } from "./settings";
import { Status } from "./status";
import { selectSuite } from "./suite";
import { requestTargets, selectTarget } from "./target";
import type { Targets } from "./target";

let activeServer: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const dimmer = new Dimmer();
  const settings = new Settings(context.globalState);
  const server = new Server(context.extensionPath, settings, dimmer);
  const status = new Status(server, settings);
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
    settings,
    status,
    server.log,
    server.onDidChange(() => status.refresh()),
    settings.onDidPick(() => server.sendSettings()),
    // Another window may have picked meanwhile.
    vscode.window.onDidChangeWindowState(({ focused }) => focused && server.sendSettings()),
    vscode.window.onDidChangeActiveTextEditor(follow),
    vscode.workspace.onDidOpenTextDocument(follow),
    vscode.window.onDidChangeVisibleTextEditors(loadControlFiles),
    vscode.workspace.onDidCloseTextDocument(loadControlFiles),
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
    commandOnTargets("depsLsp.selectTarget", server, (targets) => selectTarget(settings, targets)),
    commandOnTargets("depsLsp.selectSuite", server, (targets, client) => selectSuite(client, settings, targets)),
    commandOnTargets("depsLsp.fetch", server, (targets) => fetchSuite(context.extensionPath, targets)),
    commandOnTargets("depsLsp.openProjectFile", server, openProjectFile),
    vscode.commands.registerCommand("depsLsp.resetTarget", async () => {
      const [client, document] = [server.running, activeControlFile()];
      await resetTarget(settings, client && document && (await requestTargets(client, document.uri)).project);
    }),
    vscode.commands.registerCommand("depsLsp.explain", (code?: string) => onServer(server, (client) => explain(client, code))),
    vscode.workspace.registerTextDocumentContentProvider(ruleScheme, {
      provideTextDocumentContent: (uri) => onServer(server, (client) => readRulePage(client, uri)),
    }),
    vscode.commands.registerTextEditorCommand("depsLsp.toggleComment", toggleComment),
  );
  follow();
  loadControlFiles();
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}

/** Registers a command that acts on the targets of a document: the one that it is given, or else the active one. */
function commandOnTargets(
  name: string,
  server: Server,
  action: (targets: Targets, client: LanguageClient) => Promise<void>,
): vscode.Disposable {
  const run = async (client: LanguageClient, uri: vscode.Uri): Promise<void> => action(await requestTargets(client, uri), client);
  return vscode.commands.registerCommand(name, async (uri?: unknown) => {
    if (uri instanceof vscode.Uri) {
      // The server knows only open documents, and the notification may have outlived this one.
      await vscode.workspace.openTextDocument(uri);
      await onServer(server, (client) => run(client, uri));
    } else {
      await onActiveFile(server, (client, document) => run(client, document.uri));
    }
  });
}

async function onActiveFile(
  server: Server,
  action: (client: LanguageClient, document: vscode.TextDocument) => Promise<void>,
): Promise<void> {
  const document = activeControlFile();
  if (!document) {
    notify("Information", "Open a Debian control file first.");
    return;
  }
  await onServer(server, (client) => action(client, document));
}

async function onServer<T>(server: Server, action: (client: LanguageClient) => Promise<T>): Promise<T | undefined> {
  await server.startOnce();
  if (!server.running) {
    notify("Error", 'The deps-lsp server is not running. Run "deps-lsp: Restart Server".');
    return undefined;
  }
  return action(server.running);
}
