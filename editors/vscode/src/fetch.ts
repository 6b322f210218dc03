import { spawn } from "node:child_process";
import type { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import { findExecutable } from "./executable";
import { notify, plainText } from "./messages";
import type { Targets } from "./target";

/** Runs deps-lsp fetch for the lists that a document lacks, or else to update them. The server notices by itself. */
export async function fetchSuite(extensionPath: string, { fetch, fetchAll, project }: Targets): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    notify("Warning", "Nothing is fetched in Restricted Mode, since the workspace may choose where the lists come from.", {
      title: "Manage Workspace Trust",
      command: "workbench.trust.manage",
    });
    return;
  }

  if (!fetch && !fetchAll) {
    notify("Information", "No suite is chosen by name.", { title: "Select Suite", command: "depsLsp.selectSuite" });
    return;
  }
  const args = fetch ?? (fetchAll && (await chooseLists(fetchAll)));
  if (args?.[0] !== "fetch") {
    return;
  }

  // The project file, which may name a mirror or define the suite, is found from the working directory.
  const { command } = await findExecutable(extensionPath);
  vscode.window.createTerminal({ name: "deps-lsp fetch", pty: new ProcessTerminal(command, args, project) }).show(true);
}

async function chooseLists(fetchAll: string[]): Promise<string[] | undefined> {
  const choices = [
    { label: "Update the lists", args: fetchAll },
    { label: "Add Sources and Contents, for the checks of an upgrade", args: [...fetchAll, "--sources", "--contents"] },
  ].map((choice) => ({ ...choice, detail: plainText(`deps-lsp ${choice.args.join(" ")}`) }));
  return (await vscode.window.showQuickPick(choices, { title: "Fetch", placeHolder: "No suite is missing" }))?.args;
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
