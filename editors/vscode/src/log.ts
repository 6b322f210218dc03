import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

const retryMs = 250;
const patienceMs = 30_000;

/**
 * Opens the log in the panel. A new window registers its logs only once it is idle, and ignores
 * the request until then. That is just when a failed start offers the log, so this asks again.
 */
export async function showLog(log: vscode.LogOutputChannel): Promise<void> {
  const isOpen = (): boolean =>
    vscode.workspace.textDocuments.some(({ uri }) => uri.scheme === "output" && uri.path.includes(log.name));
  const deadline = Date.now() + patienceMs;
  do {
    log.show(true);
    await setTimeout(retryMs);
  } while (!isOpen() && Date.now() < deadline);
}
