import * as vscode from "vscode";
import { RequestType0 } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";
import { save } from "./settings";
import { items, requestTargets } from "./target";
import type { Choice } from "./target";

const suitesRequest = new RequestType0<Choice[], void>("depsLsp/suites");

/** Asks for any number of suites, since a release and its backports go together. Cancelling changes nothing. */
export async function selectSuite(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const [suites, targets] = await Promise.all([client.sendRequest(suitesRequest), requestTargets(client, document)]);
  const browse: vscode.QuickPickItem = { label: "Packages file…", description: "choose a list on the disk" };
  const picked = await vscode.window.showQuickPick([...items(suites, targets.suite ?? []), browse], {
    title: "Suite",
    placeHolder: "Suites to check relations against; choose none to turn this off",
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!picked) {
    return;
  }

  const chosen = picked.filter((item) => item !== browse).map(({ label }) => label);
  if (picked.includes(browse)) {
    const files = await vscode.window.showOpenDialog({ title: "Packages file", canSelectMany: true });
    if (!files) {
      return;
    }
    chosen.push(...files.map(({ fsPath }) => fsPath));
  }
  await save("suite", chosen);
}
