import * as path from "node:path";
import * as vscode from "vscode";
import { activeControlFile } from "./documents";
import type { Server } from "./server";
import { requestTargets } from "./target";
import type { Targets } from "./target";

/** Status shows the server's target and suite beside a control file, or that the server is down. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("target", vscode.StatusBarAlignment.Right, 100);
  private readonly suite = vscode.window.createStatusBarItem("suite", vscode.StatusBarAlignment.Right, 99.99);

  constructor(private readonly server: Server) {
    this.item.name = "deps-lsp Target";
    this.suite.name = "deps-lsp Suite";
    this.suite.command = "depsLsp.selectSuite";
  }

  async refresh(): Promise<void> {
    const client = this.server.running;
    // The request fails if the server stops meanwhile, which triggers another refresh.
    const targets = client && (await requestTargets(client).catch(() => undefined));
    const inControlFile = activeControlFile() !== undefined;
    void vscode.commands.executeCommand("setContext", "depsLsp.inControlFile", inControlFile);

    this.showSuite(inControlFile ? targets : undefined);
    if (!inControlFile) {
      this.item.hide();
    } else if (this.server.failed) {
      this.show("$(error) deps-lsp", "The server is not running. Click to restart it.", "depsLsp.restart");
    } else if (targets) {
      const text = [targets.hostArch, targets.buildProfiles?.join(", ")].filter(Boolean).join(" · ");
      this.show(text, "deps-lsp: select the architecture and build profiles", "depsLsp.selectTarget");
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
