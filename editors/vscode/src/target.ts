import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";
import { plainText } from "./messages";
import type { Settings } from "./settings";

export interface Choice {
  name: string;
  description: string;
}

/** A document's target, and the architectures and profiles to choose from. The document's own names come first. */
export interface Targets {
  hostArch: string;
  buildProfiles: string[] | null;
  /** An older server, which depsLsp.serverPath may name, leaves out some or all of the optional members. */
  eachArch?: string[];
  suite?: string[];
  eachSuite?: string[][];
  /** A short name for all the chosen suites. */
  suiteName?: string;
  /** The distribution in the changelog, if the suite follows that. */
  distribution?: string;
  /** The targets whose lists have been read. */
  targets?: { suite: string; arch: string }[];
  /** The arguments of the deps-lsp command that gets the missing suites, or all that are chosen by name. */
  fetch?: string[];
  fetchAll?: string[];
  suiteNote?: string;
  suiteState?: "none" | "loading" | "ready" | "failed";
  suiteError?: string;
  /** The path of the document's deps-lsp.toml, if it has one. */
  projectFile?: string;
  /** The folder for which a pick holds. */
  project?: string;
  /** The worst problem of the project file. Its line counts from 1. */
  projectProblem?: { line: number; message: string };
  /** The values of the project file that a setting or a pick overrides, by key. */
  overridden?: Record<string, string[]>;
  /** Whether the project file keeps the document from being formatted or fixed as a whole. */
  frozen?: boolean;
  architectures: Choice[];
  profiles: Choice[];
}

const targetsRequest = new RequestType<{ textDocument: { uri: string } }, Targets, void>("depsLsp/targets");

export function requestTargets(client: LanguageClient, uri: vscode.Uri): Promise<Targets> {
  return client.sendRequest(targetsRequest, { textDocument: { uri: client.code2ProtocolConverter.asUri(uri) } });
}

/** Asks for architectures and then for profiles. Cancelling either changes nothing. */
export async function selectTarget(settings: Settings, targets: Targets): Promise<void> {
  const arches = await chooseArchitectures(targets);
  if (!arches) {
    return;
  }
  const profiles = await vscode.window.showQuickPick(items(targets.profiles, targets.buildProfiles ?? []), {
    title: "Target (2/2)",
    placeHolder: `Build profiles on ${arches.join(", ")}`,
    canPickMany: true,
  });
  if (!profiles) {
    return;
  }

  const [first = ""] = arches;
  const isOne = arches.length === 1 && targets.architectures.some(({ name }) => name === first);
  const buildProfiles = profiles.map(({ name }) => name);
  await settings.pick(targets.project, { hostArch: isOne ? first : "", eachArch: isOne ? [] : arches, buildProfiles });
}

/** One architecture takes one key, and several take a second list. */
async function chooseArchitectures({ architectures, hostArch, eachArch }: Targets): Promise<string[] | undefined> {
  const title = "Target (1/2)";
  const several: Item = { name: "", label: "Several architectures…", description: "check each of them in the suite" };
  const single = items(architectures, [hostArch]);
  const choices = [...single.filter(({ picked }) => picked), ...(eachArch ? [several] : []), ...single.filter(({ picked }) => !picked)];
  const one = await vscode.window.showQuickPick(choices, { title, placeHolder: "Host architecture", matchOnDescription: true });
  if (one !== several) {
    return one && [one.name];
  }

  const any = { name: "any", description: "every architecture that the suite has lists for" };
  const many = await vscode.window.showQuickPick(items([any, ...architectures], eachArch?.length ? eachArch : [hostArch]), {
    title,
    placeHolder: "Host architectures",
    canPickMany: true,
  });
  return many?.length ? many.map(({ name }) => name).sort() : undefined;
}

/** An item of a quick pick. Its label is its name as plain text. */
export type Item = vscode.QuickPickItem & { name: string };

export function items(choices: Choice[], current: string[]): Item[] {
  const unlisted = current.filter((name) => !choices.some((choice) => choice.name === name));
  return [...unlisted.map((name) => ({ name, description: "" })), ...choices].map(({ name, description }) => ({
    name,
    label: plainText(name),
    description: plainText(description),
    picked: current.includes(name),
  }));
}
