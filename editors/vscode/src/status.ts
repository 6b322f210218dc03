import * as path from "node:path";
import * as vscode from "vscode";
import { activeControlFile } from "./documents";
import type { Server } from "./server";
import { requestTargets } from "./target";
import type { Targets } from "./target";

/** Status shows the target and suite in effect for the active control file, or that the server is down. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("target", vscode.StatusBarAlignment.Right, 100);
  private readonly suite = vscode.window.createStatusBarItem("suite", vscode.StatusBarAlignment.Right, 99.99);
  /** Counts the calls of refresh, so that a late answer does not replace a newer one. */
  private refreshes = 0;

  constructor(private readonly server: Server) {
    this.item.name = "deps-lsp Target";
    this.suite.name = "deps-lsp Suite";
    this.suite.command = "depsLsp.selectSuite";
  }

  async refresh(): Promise<void> {
    const document = activeControlFile();
    void vscode.commands.executeCommand("setContext", "depsLsp.inControlFile", document !== undefined);

    const refresh = ++this.refreshes;
    const client = this.server.running;
    // The request fails if the server stops meanwhile, which triggers another refresh.
    const targets = client && document && (await requestTargets(client, document).catch(() => undefined));
    if (refresh !== this.refreshes) {
      return;
    }

    this.showSuite(targets);
    if (!document) {
      this.item.hide();
    } else if (this.server.failed) {
      this.show("$(error) deps-lsp", "The server is not running. Click to restart it.", "depsLsp.restart");
    } else if (targets) {
      const text = [targets.hostArch, targets.buildProfiles?.join(", ")].filter(Boolean).join(" · ");
      const project = targets.projectFile ? `\nProject file: ${targets.projectFile}` : "";
      this.show(text, `deps-lsp: select the architecture and build profiles${project}`, "depsLsp.selectTarget");
    } else {
      this.show("$(loading~spin) deps-lsp", "The server is starting. Click for its log.", "depsLsp.showLog");
    }
  }

  dispose(): void {
    this.item.dispose();
    this.suite.dispose();
  }

  private showSuite(targets: Targets | undefined): void {
    if (!targets?.suiteState) {
      this.suite.hide();
      return;
    }
    const icon = { none: "", loading: "$(loading~spin) ", ready: "", failed: "$(warning) " }[targets.suiteState];
    const names = (targets.suite ?? []).map((suite) => path.basename(suite)).join(" + ");
    this.suite.text = icon + (names || "no suite");
    this.suite.tooltip = targets.suiteError ?? "deps-lsp: select the suite to check relations against";
    this.suite.show();
  }

  private show(text: string, tooltip: string, command: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }
}
