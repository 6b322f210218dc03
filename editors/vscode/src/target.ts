import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import type { LanguageClient } from "vscode-languageclient/node";

export interface Choice {
  name: string;
  description: string;
}

/** The current target, and the architectures and profiles to choose from. The document's own names come first. */
export interface Targets {
  hostArch: string;
  buildProfiles: string[] | null;
  /** A server from before suites, which depsLsp.serverPath may name, leaves these out. */
  suite?: string[];
  suiteState?: "none" | "loading" | "ready" | "failed";
  suiteError?: string;
  architectures: Choice[];
  profiles: Choice[];
}

const targetsRequest = new RequestType<{ textDocument?: { uri: string } }, Targets, void>("depsLsp/targets");

export function requestTargets(client: LanguageClient, document?: vscode.TextDocument): Promise<Targets> {
  const textDocument = document && client.code2ProtocolConverter.asTextDocumentIdentifier(document);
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

// A new .vscode/settings.json in a source tree would end up in the source package, or make
// dpkg-source refuse it. So the workspace gets the setting only where it already has it.
export async function save(key: string, value: unknown): Promise<void> {
  const settings = vscode.workspace.getConfiguration("depsLsp");
  const inWorkspace = settings.inspect(key)?.workspaceValue !== undefined;
  await settings.update(key, value, vscode.ConfigurationTarget[inWorkspace ? "Workspace" : "Global"]);
}
