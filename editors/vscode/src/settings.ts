import * as vscode from "vscode";

/** The settings whose defaults would hide a value in deps-lsp.toml. */
const projectSettings = ["hostArch", "eachArch", "buildProfiles", "buildArch", "suite", "eachSuite", "oldestSuite"];

/** The settings that the pickers choose. */
const pickable = ["hostArch", "eachArch", "buildProfiles", "suite", "eachSuite"] as const;
export type Pick = Partial<Record<(typeof pickable)[number], string | string[] | string[][]>>;

/**
 * Settings has what the server is told: the user's settings, and the picks for each project. Those are
 * in VS Code's own storage, since a new .vscode folder would end up in the source package.
 */
export class Settings implements vscode.Disposable {
  private readonly picked = new vscode.EventEmitter<void>();
  readonly onDidPick = this.picked.event;

  constructor(private readonly storage: vscode.Memento) {}

  /**
   * Returns the settings that the server starts with. It falls back on these when a setting is
   * removed, so they are only those that `current` always has.
   */
  initial(): Record<string, unknown> {
    const settings = vscode.workspace.getConfiguration("depsLsp");
    const always = ["aptIndex", "versionHints", "rules"].map((key) => [key, settings.get(key)] as const);
    return { ...Object.fromEntries(always), picks: this.picks };
  }

  /** Returns the settings for the server, without those that the user has left to deps-lsp.toml. */
  current(): Record<string, unknown> {
    const settings = vscode.workspace.getConfiguration("depsLsp");
    const isSet = (key: string): boolean => levelsOf(key).length > 0;
    return { ...this.initial(), ...Object.fromEntries(projectSettings.filter(isSet).map((key) => [key, settings.get(key)])) };
  }

  pickOf(project: string | undefined): Pick | undefined {
    return project === undefined ? undefined : this.picks[project];
  }

  /** Adds to the pick of a project. An older server names no project, and follows the user's settings alone. */
  async pick(project: string | undefined, pick: Pick): Promise<void> {
    if (project !== undefined) {
      await this.store({ ...this.picks, [project]: { ...this.picks[project], ...pick } });
      return;
    }
    for (const [key, value] of Object.entries(pick)) {
      await vscode.workspace.getConfiguration("depsLsp").update(key, value, levelsOf(key)[0] ?? true);
    }
  }

  async forgetPick(project: string | undefined): Promise<void> {
    await this.store(Object.fromEntries(Object.entries(this.picks).filter(([folder]) => folder !== project)));
  }

  /** Removes the target and the suite from the user's and the workspace's settings. */
  async removeTarget(): Promise<void> {
    for (const key of pickable) {
      for (const level of levelsOf(key)) {
        await vscode.workspace.getConfiguration("depsLsp").update(key, undefined, level);
      }
    }
  }

  dispose(): void {
    this.picked.dispose();
  }

  private get picks(): Record<string, Pick> {
    return this.storage.get("picks", {});
  }

  private async store(picks: Record<string, Pick>): Promise<void> {
    await this.storage.update("picks", picks);
    this.picked.fire();
  }
}

/** Returns the places that set a key, the strongest first. */
function levelsOf(key: string): vscode.ConfigurationTarget[] {
  const values = vscode.workspace.getConfiguration("depsLsp").inspect(key);
  return [
    ...(values?.workspaceValue === undefined ? [] : [vscode.ConfigurationTarget.Workspace]),
    ...(values?.globalValue === undefined ? [] : [vscode.ConfigurationTarget.Global]),
  ];
}
