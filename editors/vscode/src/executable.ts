import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const versionTimeoutMs = 10_000;

export interface Executable {
  command: string;
  options: { cwd: string };
}

/** Finds the server and checks that it runs. The error's message is meant for the user. */
export async function findExecutable(extensionPath: string): Promise<Executable> {
  const command = configuredCommand(extensionPath) ?? bundledCommand(extensionPath) ?? "deps-lsp";
  // If the workspace were the working directory, a relative command could run one of its files.
  const options = { cwd: extensionPath };
  const { stdout } = await promisify(execFile)(command, ["--version"], { ...options, timeout: versionTimeoutMs }).catch(
    (error: unknown) => {
      throw new Error(`Cannot run ${command}: ${cause(error as NodeJS.ErrnoException)}.`);
    },
  );
  if (!stdout.startsWith("deps-lsp ")) {
    throw new Error(`${command} is not deps-lsp.`);
  }
  return { command, options };
}

function configuredCommand(extensionPath: string): string | undefined {
  const setting = vscode.workspace.getConfiguration("depsLsp").get("serverPath", "").trim();
  if (setting === "") {
    return undefined;
  }
  if (setting.startsWith("~/")) {
    return path.join(homedir(), setting.slice(2));
  }
  // A fetch runs in the project's folder, where a relative path would mean another file.
  return path.basename(setting) === setting ? setting : path.resolve(extensionPath, setting);
}

function bundledCommand(extensionPath: string): string | undefined {
  const file = path.join(extensionPath, "bin", process.platform === "win32" ? "deps-lsp.exe" : "deps-lsp");
  return existsSync(file) ? file : undefined;
}

function cause(error: NodeJS.ErrnoException): string {
  switch (error.code) {
    case "ENOENT":
      return "there is no such file";
    case "EACCES":
      return "it is not executable";
    default:
      return error.message.trim();
  }
}
