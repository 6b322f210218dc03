import * as vscode from "vscode";
import { RequestType0 } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";
import { plainText } from "./messages";
import type { Settings } from "./settings";
import { items } from "./target";
import type { Choice, Item, Targets } from "./target";

const suitesRequest = new RequestType0<Choice[], void>("depsLsp/suites");

/** Asks for any number of suites, and how several go together. Cancelling changes nothing. */
export async function selectSuite(client: LanguageClient, settings: Settings, targets: Targets): Promise<void> {
  const names = await chooseSuites(await client.sendRequest(suitesRequest), targets);
  const groups = names && (names.length > 1 && targets.eachSuite ? await chooseGroups(names) : [names]);
  if (groups) {
    await settings.pick(targets.project, groups.length > 1 ? { suite: [], eachSuite: groups } : { suite: groups.flat(), eachSuite: [] });
  }
}

async function chooseSuites(suites: Choice[], { suite = [], eachSuite, distribution }: Targets): Promise<string[] | undefined> {
  const auto = { name: "auto", description: `the distribution in the changelog${distribution ? `: ${distribution}` : ""}` };
  const other: Item = { name: "", label: "Another suite…", description: "name one that is still to be fetched" };
  const browse: Item = { name: "", label: "Packages file…", description: "choose a list on the disk" };
  const listed = items(eachSuite ? [auto, ...suites] : suites, [...new Set([suite, ...(eachSuite ?? [])].flat())]);
  const picked = await vscode.window.showQuickPick([...listed, other, browse], {
    title: "Suite",
    placeHolder: "Suites to check relations against; choose none to turn this off",
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!picked) {
    return undefined;
  }

  const names = picked.map(({ name }) => name);
  if (picked.includes(other)) {
    const typed = await vscode.window.showInputBox({ title: "Suite", placeHolder: "Names, such as: bookworm trixie" });
    if (typed === undefined) {
      return undefined;
    }
    names.push(...typed.split(/[\s,]+/));
  }
  if (picked.includes(browse)) {
    const files = await vscode.window.showOpenDialog({ title: "Packages file", canSelectMany: true });
    if (!files) {
      return undefined;
    }
    names.push(...files.map(({ fsPath }) => fsPath));
  }
  return [...new Set(names.filter(Boolean))];
}

/** Asks whether suites count as one. A suite such as bookworm-backports always goes with its release, if that is chosen. */
async function chooseGroups(names: string[]): Promise<string[][] | undefined> {
  const extendsRelease = (name: string, release: string): boolean => name.startsWith(`${release}-`);
  const each = names
    .filter((name) => !names.some((release) => extendsRelease(name, release)))
    .map((release) => [release, ...names.filter((name) => extendsRelease(name, release))]);
  if (each.length === 1) {
    return each;
  }

  const choice = (label: string, detail: string, groups: string[][]): vscode.QuickPickItem & { groups: string[][] } => ({
    label,
    description: plainText(groups.map((group) => group.join(" + ")).join(", ")),
    detail,
    groups,
  });
  const picked = await vscode.window.showQuickPick(
    [
      choice("Each on its own", "The package must work in every one of them.", each),
      choice("Taken together", "They are one archive, as a release and a vendor's repository are.", [names]),
    ],
    { title: "Suite", placeHolder: "How to check these suites" },
  );
  return picked?.groups;
}
