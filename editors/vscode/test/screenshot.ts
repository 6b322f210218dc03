// Takes the README's picture: node screenshot.js CONTROL-FILE PNG
import * as fs from "node:fs";
import { VSCode } from "./workbench";

async function main([control, picture]: string[]): Promise<void> {
  if (!control || !picture) {
    throw new Error("usage: screenshot CONTROL-FILE PNG");
  }
  const vscode = new VSCode();
  try {
    await vscode.start();
    const window = await vscode.open({
      files: { "debian/control": fs.readFileSync(control, "utf8") },
      settings: { "breadcrumbs.enabled": false, "editor.hover.above": false, "workbench.activityBar.location": "hidden" },
      viewport: { width: 1100, height: 760 },
    });
    await window.page.locator(".squiggly-warning").first().waitFor();
    await window.run("View: Close Primary Side Bar");
    await window.run("View: Focus Problems (Errors, Warnings, Infos)");
    await window.hover("libseccomp-dev");
    await window.page.screenshot({ path: picture, animations: "disabled" });
  } finally {
    await vscode.stop();
  }
}

void main(process.argv.slice(2));
