// Takes the pictures of the README and of the extension's page. First run:
//   deps-lsp fetch bookworm trixie --each-arch amd64,arm64
import * as fs from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { briefly, eventually, VSCode } from "./workbench";
import type { Window } from "./workbench";

const control = `Source: rdf-fetch
Section: net
Maintainer: Demo Maintainers <demo@example.org>
Standards-Version: 4.7.4
Build-Depends:
 debhelper-compat (= 13),
 libseccomp-dev (>= 2.3.1) [linux-any] <!nocheck>,
 libxml2-dev (>= 2.9),
 libxml2-dev (>= 2.9.10),
 nasm [i386],
 libadwaita-1-dev (>= 1.4),
 librdf0-dev,

Package: rdf-fetch
Architecture: any
Depends: \${misc:Depends}, \${shlibs:Depends}
Description: downloader for linked data
 It fetches RDF documents, and follows the links between them.
`;

const settings = {
  "breadcrumbs.enabled": false,
  "depsLsp.aptIndex": true,
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "workbench.activityBar.location": "hidden",
};

async function open(vscode: VSCode, target: Record<string, string[]>, height: number): Promise<Window> {
  const window = await vscode.open({
    files: { "debian/control": control },
    settings: { ...settings, ...target },
    viewport: { width: 960, height },
  });
  await window.page.locator(".squiggly-warning").first().waitFor();
  await window.run("View: Close Primary Side Bar");
  return window;
}

async function take(window: Window, file: string): Promise<void> {
  await window.page.screenshot({ path: file, animations: "disabled" });
}

async function main(): Promise<void> {
  const vscode = new VSCode();
  try {
    await vscode.start();
    const data = process.env.XDG_DATA_HOME ?? path.join(homedir(), ".local/share");
    fs.cpSync(path.join(data, "deps-lsp"), path.join(vscode.home, ".local/share/deps-lsp"), { recursive: true });

    let window = await open(vscode, { "depsLsp.eachSuite": ["bookworm", "trixie"], "depsLsp.eachArch": ["arm64"] }, 520);
    await window.hover("libadwaita-1-dev", /unavailable-version/);
    await take(window, "../../docs/screenshot.png");
    await window.page.context().close();

    window = await open(vscode, {}, 480);
    await window.hover("libseccomp-dev", /no profiles/);
    await take(window, "media/hover.png");

    await window.page.keyboard.press("Escape");
    await window.token("debhelper-compat").click();
    await window.page.mouse.move(0, 0);
    await window.page.keyboard.press("End");
    await window.page.keyboard.type("\ngtk4", { delay: 100 });
    await eventually(async () => {
      await window.page.keyboard.press("Control+Space");
      await window.suggestion("libgtk-4-dev").waitFor(briefly);
    });
    await take(window, "media/completion.png");
  } finally {
    await vscode.stop();
  }
}

void main();
