import { spawn } from "node:child_process";
import type { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import { findExecutable } from "./executable";
import { notify } from "./messages";
import type { Targets } from "./target";

/** Runs deps-lsp fetch for the lists that a document lacks. The server notices them by itself. */
export async function fetchSuite(extensionPath: string, { fetch, project }: Targets): Promise<void> {
  if (fetch?.[0] !== "fetch") {
    notify("Information", 'No list is missing. To get another suite, choose it with "deps-lsp: Select Suite".');
    return;
  }
  if (!vscode.workspace.isTrusted) {
    notify("Warning", "Nothing is fetched in Restricted Mode, since the workspace may choose where the lists come from.", {
      title: "Manage Workspace Trust",
      command: "workbench.trust.manage",
    });
    return;
  }

  // The project file, which may name a mirror or define the suite, is found from the working directory.
  const { command } = await findExecutable(extensionPath);
  vscode.window.createTerminal({ name: "deps-lsp fetch", pty: new ProcessTerminal(command, fetch, project) }).show(true);
}

/** ProcessTerminal shows the output of a program. A task would expand ${command:name} in its arguments and folder. */
class ProcessTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly closed = new vscode.EventEmitter<void>();
  readonly onDidWrite = this.written.event;
  readonly onDidClose = this.closed.event;
  private running: ChildProcess | undefined;

  constructor(
    private readonly command: string,
    private readonly args: string[],
    private readonly cwd: string | undefined,
  ) {}

  open(): void {
    this.write(`deps-lsp ${this.args.join(" ")}\n`);
    const child = spawn(this.command, this.args, { cwd: this.cwd, stdio: ["ignore", "pipe", "pipe"] });
    this.running = child;
    for (const output of [child.stdout, child.stderr]) {
      output.setEncoding("utf8").on("data", (text: string) => {
        this.write(text);
      });
    }
    child.on("error", (error) => {
      this.write(`${error.message}\n`);
    });
    child.on("close", (status) => {
      this.running = undefined;
      this.write(`\n${status === 0 ? "Done" : "The fetch failed"}. Press any key to close this terminal.\n`);
    });
  }

  handleInput(keys: string): void {
    const controlC = "\x03";
    if (!this.running) {
      this.closed.fire();
    } else if (keys.includes(controlC)) {
      this.close();
    }
  }

  close(): void {
    this.running?.kill("SIGINT");
  }

  private write(text: string): void {
    this.written.fire(text.replaceAll("\n", "\r\n"));
  }
}
