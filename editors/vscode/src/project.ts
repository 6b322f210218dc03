import * as vscode from "vscode";
import { notify, showBriefly } from "./messages";
import type { Settings } from "./settings";
import type { Targets } from "./target";

/** Opens deps-lsp.toml, at its worst mistake if it has any. */
export async function openProjectFile({ projectFile, projectProblem }: Targets): Promise<void> {
  if (!projectFile) {
    notify("Information", "There is no deps-lsp.toml in this file's folder or above it.");
    return;
  }
  const line = (projectProblem?.line ?? 1) - 1;
  await vscode.window.showTextDocument(vscode.Uri.file(projectFile), { selection: new vscode.Range(line, 0, line, 0) });
}

/** Forgets the project's pick. With none, it removes the settings, where earlier versions stored a pick. */
export async function resetTarget(settings: Settings, project: string | undefined): Promise<void> {
  if (settings.pickOf(project)) {
    await settings.forgetPick(project);
    showBriefly("forgot the target and suite picked for this project");
  } else {
    await settings.removeTarget();
    showBriefly("your settings have no target or suite now");
  }
}
