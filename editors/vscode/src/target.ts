import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";
import { save } from "./settings";

export interface Choice {
  name: string;
  description: string;
}

/** A document's target, and the architectures and profiles to choose from. The document's own names come first. */
export interface Targets {
  hostArch: string;
  buildProfiles: string[] | null;
  /** A server from before suites, which depsLsp.serverPath may name, leaves these out. */
  suite?: string[];
  suiteState?: "none" | "loading" | "ready" | "failed";
  suiteError?: string;
  /** The path of the document's deps-lsp.toml, if it has one. */
  projectFile?: string;
  architectures: Choice[];
  profiles: Choice[];
}

const targetsRequest = new RequestType<{ textDocument: { uri: string } }, Targets, void>("depsLsp/targets");

export function requestTargets(client: LanguageClient, document: vscode.TextDocument): Promise<Targets> {
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  return client.sendRequest(targetsRequest, { textDocument });
}

/** Asks for an architecture and then for profiles. Cancelling either changes nothing. */
export async function selectTarget(targets: Targets): Promise<void> {
  const architectures = items(targets.architectures, [targets.hostArch]);
  const architecture = await vscode.window.showQuickPick(
    [...architectures.filter(({ picked }) => picked), ...architectures.filter(({ picked }) => !picked)],
    { title: "Target (1/2)", placeHolder: "Host architecture", matchOnDescription: true },
  );
  if (!architecture) {
    return;
  }
  const profiles = await vscode.window.showQuickPick(items(targets.profiles, targets.buildProfiles ?? []), {
    title: "Target (2/2)",
    placeHolder: `Build profiles on ${architecture.label}`,
    canPickMany: true,
  });
  if (!profiles) {
    return;
  }
  const names = profiles.map(({ label }) => label);
  await Promise.all([save("hostArch", architecture.label), save("buildProfiles", names)]);
}

export function items(choices: Choice[], current: string[]): vscode.QuickPickItem[] {
  const unlisted = current.filter((name) => !choices.some((choice) => choice.name === name));
  return [
    ...unlisted.map((label) => ({ label, picked: true })),
    ...choices.map(({ name, description }) => ({ label: name, description, picked: current.includes(name) })),
  ];
}
