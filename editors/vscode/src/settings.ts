import * as vscode from "vscode";

/** The settings whose defaults would hide a value in deps-lsp.toml. */
const projectSettings = ["hostArch", "buildProfiles", "buildArch", "suite", "oldestSuite"];

/**
 * Returns the settings that the server starts with. It falls back on these when a setting is
 * removed, so they are only those that userSettings always sends.
 */
export function initialSettings(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration("depsLsp");
  return { aptIndex: settings.get("aptIndex"), rules: settings.get("rules") };
}

/** Returns the settings for the server, without those that the user has left to deps-lsp.toml. */
export function userSettings(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration("depsLsp");
  const isSet = (key: string): boolean => {
    const values = settings.inspect(key);
    return values?.globalValue !== undefined || values?.workspaceValue !== undefined;
  };
  const chosen = Object.fromEntries(projectSettings.filter(isSet).map((key) => [key, settings.get(key)]));
  return { ...initialSettings(), ...chosen };
}

// A new .vscode/settings.json in a source tree would end up in the source package, or make
// dpkg-source refuse it. So the workspace gets the setting only where it already has it.
export async function save(key: string, value: unknown): Promise<void> {
  const settings = vscode.workspace.getConfiguration("depsLsp");
  const inWorkspace = settings.inspect(key)?.workspaceValue !== undefined;
  await settings.update(key, value, vscode.ConfigurationTarget[inWorkspace ? "Workspace" : "Global"]);
}

/** Removes the settings that the pickers save, so that deps-lsp.toml and the defaults apply again. */
export async function resetTarget(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("depsLsp");
  for (const key of ["hostArch", "buildProfiles", "suite"]) {
    const values = settings.inspect(key);
    if (values?.workspaceValue !== undefined) {
      await settings.update(key, undefined, vscode.ConfigurationTarget.Workspace);
    }
    if (values?.globalValue !== undefined) {
      await settings.update(key, undefined, vscode.ConfigurationTarget.Global);
    }
  }
}
