// Takes the pictures of the README and of the extension's page. Apt must have the lists of bookworm.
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
 libcurl4-openssl-dev,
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

async function open(vscode: VSCode, suite: string[], height: number): Promise<Window> {
  const window = await vscode.open({
    files: { "debian/control": control },
    settings: { ...settings, "depsLsp.suite": suite },
    viewport: { width: 960, height },
  });
  await window.page.locator(".squiggly-warning").first().waitFor();
  await window.run("View: Close Primary Side Bar");
  return window;
}

/** Drags the lower edge of the hover until all of it shows. */
async function enlargeHover({ page }: Window): Promise<void> {
  await page.locator(".editor-instance .monaco-resizable-hover .monaco-sash.orthogonal-edge-south").first().hover();
  await page.mouse.down();
  await page.mouse.move(400, 630, { steps: 5 });
  await page.mouse.up();
  await page.mouse.move(700, 450);
}

async function take(window: Window, path: string): Promise<void> {
  await window.page.screenshot({ path, animations: "disabled" });
}

async function main(): Promise<void> {
  const vscode = new VSCode();
  try {
    await vscode.start();
    let window = await open(vscode, ["bookworm"], 660);
    await window.page.locator(".squiggly-error").first().waitFor();
    await window.hover("librdf0-dev", /not installable/);
    await enlargeHover(window);
    await take(window, "../../docs/screenshot.png");
    await window.page.context().close();

    window = await open(vscode, [], 480);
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
