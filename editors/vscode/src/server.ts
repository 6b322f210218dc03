import * as vscode from "vscode";
import { CloseAction, DidChangeConfigurationNotification, ErrorAction, LanguageClient, State } from "vscode-languageclient/node";
import type { CloseHandlerResult, InitializeParams, LanguageClientOptions } from "vscode-languageclient/node";
import type { Dimmer } from "./dimmer";
import { controlFiles } from "./documents";
import { findExecutable } from "./executable";
import type { Executable } from "./executable";
import { linkCodes } from "./explain";
import { helperFilesFeature } from "./helperFiles";
import { spaceColumns } from "./hover";
import { notify, plainMessages } from "./messages";
import type { Settings } from "./settings";
import { applyAfterTyping, keepCursorBeforeComma } from "./typing";

const crashLimit = 3;
const crashWindowMs = 3 * 60_000;
const crashMessage = "The deps-lsp server has crashed. Look in its log for the cause, then restart it.";
const neverCancelled = new vscode.CancellationTokenSource().token;

/** The titles of the commands that the server may offer with a message. Each takes the URI of a document. */
const offers = new Map([
  ["depsLsp.openProjectFile", "Open deps-lsp.toml"],
  ["depsLsp.fetch", "Fetch"],
]);

/** Client declares the editor's commands, and drops the library's extra reports of a failed start. */
class Client extends LanguageClient {
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = {
      // With the first, accepting a field name or an operator opens the next list of completions.
      commands: { commands: ["editor.action.triggerSuggest", ...offers.keys()] },
      hoverShowsDiagnostics: true,
    };
  }

  // Server explains a failed start, once.
  override error(message: string, data?: unknown, notify?: boolean | "force"): void {
    super.error(message, data, notify === "force" ? false : notify);
  }

  // After a failed start the library stops the client, which throws because it is not running.
  // The stack trace would scroll the server's own error message out of view in the log.
  override async stop(timeout?: number): Promise<void> {
    const wasRunning = this.isRunning();
    await super.stop(timeout).catch((error: unknown) => {
      if (wasRunning) {
        throw error;
      }
    });
  }
}

/** Server owns the server process: it starts it, restarts it, and explains its failures. */
export class Server {
  readonly log = vscode.window.createOutputChannel("deps-lsp", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server starts, stops, has new settings or a new project file, or begins or ends reading a suite. */
  readonly onDidChange = this.changed.event;

  private client: LanguageClient | undefined;
  private lastStart: Promise<void> | undefined;
  private crashTimes: number[] = [];
  private gaveUp = false;

  constructor(
    private readonly extensionPath: string,
    private readonly settings: Settings,
    private readonly dimmer: Dimmer,
  ) {}

  /** The client, while the server can answer. */
  get running(): LanguageClient | undefined {
    return this.client?.state === State.Running ? this.client : undefined;
  }

  /** Whether the server stays down until the user acts. */
  get failed(): boolean {
    return this.gaveUp;
  }

  /** Whether a start has been requested, whatever came of it. */
  get started(): boolean {
    return this.lastStart !== undefined;
  }

  startOnce(): Promise<void> {
    return this.lastStart ?? this.restart();
  }

  restart(): Promise<void> {
    // Restarts queue up, because a client that is starting cannot be stopped.
    this.lastStart = (this.lastStart ?? Promise.resolve()).then(async () => {
      await this.stop();
      await this.start();
    });
    return this.lastStart;
  }

  async sendSettings(): Promise<void> {
    await this.running?.sendNotification(DidChangeConfigurationNotification.type, { settings: { depsLsp: this.settings.current() } });
    this.changed.fire();
  }

  async stop(): Promise<void> {
    const client = this.running;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn("The server did not stop in time.", error);
    });
  }

  private async start(): Promise<void> {
    this.gaveUp = false;
    this.crashTimes = [];
    let executable: Executable;
    try {
      executable = await findExecutable(this.extensionPath);
    } catch (error) {
      const problem = error instanceof Error ? error.message : String(error);
      this.giveUp(`${problem} Set depsLsp.serverPath to a deps-lsp executable, or clear it to use the bundled one.`);
      return;
    }

    this.log.info(`Starting ${executable.command}`);
    const options = this.clientOptions(() => this.afterCrash(client));
    const client: LanguageClient = new Client("depsLsp", "deps-lsp", { ...executable, args: ["serve"] }, options);
    client.registerFeature(helperFilesFeature(client));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) {
        this.dimmer.clear();
      }
      this.changed.fire();
    });
    client.onNotification("depsLsp/targetsChanged", () => {
      this.changed.fire();
    });
    client.onNotification("depsLsp/offer", ({ message, command, uri }: { message: string; command: string; uri: string }) => {
      const title = offers.get(command);
      notify("Warning", message, ...(title ? [{ title, command, argument: vscode.Uri.parse(uri) }] : []));
    });
    this.client = client;
    await client.start().catch(() => {
      this.giveUp(crashMessage);
    });
  }

  private clientOptions(closed: () => CloseHandlerResult): LanguageClientOptions {
    return {
      documentSelector: controlFiles,
      outputChannel: this.log,
      initializationOptions: () => this.settings.initial(),
      connectionOptions: { messageStrategy: plainMessages },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed,
      },
      middleware: {
        workspace: {
          configuration: ({ items }) => items.map(({ section }) => (section === "depsLsp" ? this.settings.current() : null)),
          // The library would send the whole section, defaults included.
          didChangeConfiguration: () => this.sendSettings(),
        },
        handleDiagnostics: (uri, diagnostics, next) => {
          linkCodes(diagnostics);
          next(uri, diagnostics);
        },
        handleWorkDoneProgress: (token, progress, next) => {
          next(token, progress);
          if (progress.kind !== "report") {
            this.changed.fire();
          }
        },
        provideCompletionItem: async (document, position, context, cancel, next) => {
          const found = await next(document, position, context, cancel);
          (Array.isArray(found) ? found : found?.items)?.forEach(keepCursorBeforeComma);
          return found;
        },
        provideOnTypeFormattingEdits: async (document, position, typed, options, _cancel, next) => {
          await applyAfterTyping(document, () => next(document, position, typed, options, neverCancelled));
          return [];
        },
        provideHover: async (document, position, cancel, next) => {
          const hover = await next(document, position, cancel);
          if (hover) {
            spaceColumns(hover);
          }
          return hover;
        },
        provideDocumentSemanticTokens: async (document, cancel, next) => {
          const version = document.version;
          const tokens = await next(document, cancel);
          const legend = this.client?.initializeResult?.capabilities.semanticTokensProvider?.legend;
          if (!tokens || !legend) {
            return tokens;
          }
          if (document.version === version) {
            this.dimmer.update(document, tokens.data, legend.tokenModifiers);
          }
          // Without a result id VS Code never asks for a delta, which the dimmer would miss.
          return new vscode.SemanticTokens(tokens.data);
        },
      },
    };
  }

  private afterCrash(client: LanguageClient): CloseHandlerResult {
    // The close of an earlier client's connection says nothing about the current server.
    if (client !== this.client) {
      return { action: CloseAction.DoNotRestart, handled: true };
    }

    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < crashWindowMs), now];

    // Restart only a server that got as far as running. One that dies sooner leaves the client
    // in Starting or StartFailed, depending on whether "initialize" was written before it died.
    if (client.isRunning() && this.crashTimes.length < crashLimit) {
      return { action: CloseAction.Restart, handled: true };
    }
    this.giveUp(crashMessage);
    return { action: CloseAction.DoNotRestart, handled: true };
  }

  private giveUp(message: string): void {
    if (this.gaveUp) {
      return;
    }
    this.gaveUp = true;
    this.log.error(message);
    this.changed.fire();
    notify(
      "Error",
      message,
      { title: "Show Log", command: "depsLsp.showLog" },
      { title: "Open Settings", command: "workbench.action.openSettings", argument: "depsLsp.serverPath" },
      { title: "Restart Server", command: "depsLsp.restart" },
    );
  }
}
