import * as vscode from "vscode";
import { activeControlFile } from "./documents";
import type { Server } from "./server";
import { requestTargets } from "./target";

/** Status shows the server's target beside a control file, or that the server is down. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("target", vscode.StatusBarAlignment.Right, 100);

  constructor(private readonly server: Server) {
    this.item.name = "deps-lsp Target";
  }

  async refresh(): Promise<void> {
    const client = this.server.running;
    // The request fails if the server stops meanwhile, which triggers another refresh.
    const targets = client && (await requestTargets(client).catch(() => undefined));
    const inControlFile = activeControlFile() !== undefined;
    void vscode.commands.executeCommand("setContext", "depsLsp.inControlFile", inControlFile);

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
  }

  private show(text: string, tooltip: string, command: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }
}
