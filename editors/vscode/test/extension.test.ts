import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { briefly, eventually, VSCode, write } from "./workbench";
import type { Scene, Window } from "./workbench";

const redundantLine = " libfoo-dev (>= 1.0),\n";
const control = `Source: demo
Section: utils
Maintainer: Demo Team <demo@example.org>
Standards-Version: 4.7.4
Build-Depends:
 debhelper-compat (= 13),
${redundantLine} libfoo-dev (>= 2.0),
 libseccomp-dev [linux-any] <!nocheck>,
 nasm [amd64],

Package: demo
Architecture: any
Depends: \${misc:Depends}, \${shlibs:Depends}
Description: tool that shows relations
 It exists for the tests of the extension.
`;
const fixed = control.replace(redundantLine, "");

const vscode = new VSCode();
let window: Window;

before(() => vscode.start());
after(() => vscode.stop());
afterEach(() => window.page.context().close());

async function open(scene: Partial<Scene> = {}): Promise<void> {
  window = await vscode.open({ files: { "debian/control": control }, ...scene });
}

function expectText(expected: string): Promise<void> {
  return eventually(async () => {
    assert.equal(await window.text(), expected);
  });
}

function expectDimmed(word: string, expected: boolean): Promise<void> {
  return eventually(async () => {
    assert.equal((await window.style(word, "opacity")) !== "1", expected, `whether ${word} is dimmed`);
  });
}

function squiggle(state: "attached" | "detached" = "attached"): Promise<void> {
  return window.page.locator(".squiggly-warning").first().waitFor({ state });
}

/** Writes a shell script that stands in for the server. */
function script(name: string, body: string): string {
  const file = path.join(vscode.home, name);
  write(file, `#!/bin/sh\n${body}\n`, 0o755);
  return file;
}

describe("the bundled server", () => {
  it("marks a redundant relation, and a quick-fix removes it", async () => {
    await open();
    await squiggle();
    await window.hover("libfoo-dev", /is redundant: libfoo-dev \(>= 2\.0\) on line 8/);

    // The menu closes if the findings are sent again while it is open.
    await eventually(async () => {
      await window.page.keyboard.press("Escape");
      await window.token("libfoo-dev").click();
      await window.page.keyboard.press("Control+.");
      await window.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Remove" }).waitFor(briefly);
    });
    await window.page.keyboard.press("Enter");
    await expectText(fixed);
    await squiggle("detached");
  });

  it("shows in a table where a relation applies", async () => {
    await open();
    await squiggle();
    await eventually(async () => {
      const hover = await window.hover("libseccomp-dev", /no profiles/);
      const [header, linux, others] = await hover.locator("tr").allInnerTexts();
      assert.match(header ?? "", /no profiles\s*\tnocheck$/);
      assert.match(linux ?? "", /amd64 arm64.*\tyes\s*\tno$/);
      assert.match(others ?? "", /hurd-amd64.*\tno\s*\tno$/);
    });
  });

  it("follows a change of target in the status bar, hovers and dimming", async () => {
    await open();
    await window.target.getByText("amd64", { exact: true }).waitFor();
    await expectDimmed("nasm", false);

    await window.target.click();
    await window.pick("arm64");
    await window.page.getByPlaceholder("Build profiles on arm64").waitFor();
    await window.check("nocheck", true);

    await window.target.getByText("arm64 · nocheck").waitFor();
    await expectDimmed("nasm", true);
    await expectDimmed("libseccomp-dev", true);
    await expectDimmed("debhelper-compat", false);
    await window.hover("libseccomp-dev", /does not apply/);
    assert.deepEqual(fs.readdirSync(window.folder), ["debian"], "the source tree gained a file");
  });

  it("checks against the suite that is chosen in the status bar, and follows its lists", async () => {
    const list = path.join(vscode.home, ".chdist/nightly/var/lib/apt/lists/example.org_dists_nightly_main_binary-amd64_Packages");
    const stanza = (name: string): string =>
      `Package: ${name}\nVersion: 13\nArchitecture: amd64\nProvides: debhelper-compat (= 13)\n\n`;
    const packages = ["build-essential", "libfoo-dev", "libseccomp-dev"].map(stanza).join("");
    write(list, packages);
    await open({ files: { "debian/control": fixed } });
    await window.suite.getByText("no suite").click();
    await window.check("nightly", true);

    await window.suite.getByText("nightly").waitFor();
    await squiggle();
    await window.hover("nasm", /nightly.*unknown-package/);
    await window.suite.locator(".codicon").waitFor({ state: "detached" });
    assert.deepEqual(fs.readdirSync(window.folder), ["debian"], "the source tree gained a file");

    write(list, packages + stanza("nasm"));
    await squiggle("detached");

    write(list, packages.slice(0, -40));
    await window.notification(/binary-amd64_Packages/).waitFor();
    await window.suite.locator(".codicon-warning").waitFor();

    await window.suite.click();
    await window.check("nightly", false);
    await window.suite.getByText("no suite").waitFor();
  });

  it("reads a suite from a path in the workspace", async () => {
    const files = { "debian/control": fixed, "lists/local": "Package: nasm\nVersion: 1\nArchitecture: amd64\n" };
    await open({ files, settings: { "depsLsp.suite": "lists/local" } });
    await window.suite.getByText("local", { exact: true }).waitFor();
    await squiggle();
  });

  it("fixes all on command, also after a restart", async () => {
    await open();
    await squiggle();
    await window.run("deps-lsp: Restart Server");
    await window.run("deps-lsp: Show Log");
    await eventually(async () => {
      assert.equal(await window.page.locator(".panel .view-line", { hasText: "Starting" }).count(), 2);
    });
    await window.run("deps-lsp: Fix All");
    await expectText(fixed);
  });

  it("fixes all on save", async () => {
    await open({ settings: { "[debcontrol]": { "editor.codeActionsOnSave": { "source.fixAll": "explicit" } } } });
    await squiggle();
    await window.token("Source").click();
    // VS Code drops the actions of a save if one of its own extensions starts meanwhile.
    await eventually(async () => {
      await window.page.keyboard.press("Control+s");
      await eventually(() => {
        assert.equal(fs.readFileSync(path.join(window.folder, "debian/control"), "utf8"), fixed);
      }, briefly);
    });
  });

  it("indents a new line of a relation field", async () => {
    await open();
    await squiggle();
    await window.token("debhelper-compat").click();
    await window.page.keyboard.press("ArrowUp");
    await window.page.keyboard.press("End");
    await window.page.keyboard.press("Enter");
    await expectText(control.replace("Build-Depends:\n", "Build-Depends:\n \n"));
  });

  it("completes the next field after the indent of a list, and opens its values", async () => {
    const start = "Source: demo\nBuild-Depends:\n libfoo (>= 1),\n libfoo (>= 2),\n";
    await open({ files: { "debian/control": `${start} Sect` } });
    await squiggle();
    await window.token("Source").click();
    await window.page.keyboard.press("Control+End");
    await window.page.keyboard.press("Control+Space");
    await window.suggestion("Section").waitFor();
    await window.page.keyboard.press("Tab");
    await window.suggestion("admin").waitFor();
    await expectText(`${start}Section: `);
  });

  it("links a finding's code to its explanation", async () => {
    await open();
    await squiggle();
    await eventually(async () => {
      const hover = await window.hover("libfoo-dev", /redundant-relation/);
      await hover.locator("a.code-link").click(briefly);
    });
    await window.webview().getByRole("heading", { name: "redundant-relation" }).waitFor();
    await window.webview().getByText("It reports").waitFor();
  });

  it("explains the finding on the cursor's line", async () => {
    await open();
    await squiggle();
    await window.token("libfoo-dev").click();
    await window.page.keyboard.press("End");
    await window.run("deps-lsp: Explain Rule");
    await window.webview().getByRole("heading", { name: "redundant-relation" }).waitFor();
  });

  it("takes from deps-lsp.toml what the user has not set, and follows both", async () => {
    const project = (arch: string): string => `[target]\narch = "${arch}"\nprofiles = ["nocheck"]\n`;
    await open({ files: { "debian/control": control, "debian/deps-lsp.toml": project("riscv64") } });
    await window.target.getByText("amd64 · nocheck").waitFor();

    await window.run("deps-lsp: Reset Target and Suite");
    await window.target.getByText("riscv64 · nocheck").waitFor();
    await expectDimmed("nasm", true);

    write(path.join(window.folder, "debian/deps-lsp.toml"), project("s390x"));
    await window.target.getByText("s390x · nocheck").waitFor();
  });

  it("obeys the severity of a rule", async () => {
    await open({ settings: { "depsLsp.rules": { "redundant-relation": "error" } } });
    await window.page.locator(".squiggly-error").waitFor();
    assert.equal(await window.page.locator(".squiggly-warning").count(), 0);
  });

  for (const [file, text] of Object.entries({
    "debian/control.in": control,
    "debian/tests/control": "Tests: smoke\nDepends: @, libfoo (>= 1), libfoo (>= 2)\n",
    "DEBIAN/control": "Package: demo\nVersion: 1\nDepends: libfoo (>= 1), libfoo (>= 2)\n",
  })) {
    it(`recognises ${file}`, async () => {
      await open({ files: { [file]: text } });
      await window.page.locator('[id="status.editor.mode"]', { hasText: "Debian Control" }).waitFor();
      await window.page.locator(".squiggly-inline-unnecessary").first().waitFor();
    });
  }

  it("attaches to a control file that has another language", async () => {
    await open({ settings: { "files.associations": { "**/debian/control": "ini" } } });
    await window.page.locator('[id="status.editor.mode"]', { hasText: "Ini" }).waitFor();
    await squiggle();
  });
});

describe("depsLsp.serverPath", () => {
  it("cannot be set by a workspace", async () => {
    const trace = path.join(vscode.home, "ran");
    const settings = JSON.stringify({ "depsLsp.serverPath": script("from-workspace", `touch '${trace}'`) });
    await open({ files: { "debian/control": control, ".vscode/settings.json": settings } });
    await squiggle();
    assert.ok(!fs.existsSync(trace), "the workspace's executable ran");
  });

  it("says what to do when the server is missing", async () => {
    await open({ settings: { "depsLsp.serverPath": path.join(vscode.home, "absent") } });
    await window.notification(/Cannot run .*absent: there is no such file\. Set depsLsp\.serverPath/).waitFor();
    await window.target.getByLabel(/not running/).waitFor();
  });

  // The client takes a different path when the server dies before "initialize" can be written.
  for (const [when, wait] of Object.entries({ "at once": "", "during initialize": "read -r header" })) {
    it(`says what to do when the server crashes ${when}, and can start it again`, async () => {
      const starts = path.join(vscode.home, "starts");
      write(starts, "");
      const crash = `echo start >>'${starts}'\n${wait}\necho out of luck >&2; exit 2`;
      const server = script("crashing", `[ "$1" = --version ] && exec echo deps-lsp 0\n${crash}`);
      // The log panel renders only the lines in view, so the window is tall enough for all of them.
      await open({ settings: { "depsLsp.serverPath": server }, viewport: { width: 1280, height: 1400 } });
      await window.notification("has crashed").waitFor();
      assert.equal(await window.notification(/./).count(), 1);

      await window.notification("has crashed").getByRole("button", { name: "Show Log" }).click();
      const log = window.page.locator(".panel .view-line");
      await log.filter({ hasText: /out\sof\sluck/ }).waitFor();
      await log.filter({ hasText: /couldn't\screate\sconnection/ }).waitFor();
      assert.doesNotMatch((await log.allInnerTexts()).join("\n"), /extension\.js/, "the log has a stack trace");
      assert.equal(fs.readFileSync(starts, "utf8"), "start\n", "the failed server was started again");

      script("crashing", `exec '${vscode.bundledServer()}' "$@"`);
      await window.target.click();
      await squiggle();
    });
  }

  it("restarts a server that dies, until the third time", async () => {
    const pidFile = path.join(vscode.home, "pids");
    write(pidFile, "");
    const server = script("recording-pid", `[ "$1" = serve ] && echo $$ >>'${pidFile}'; exec '${vscode.bundledServer()}' "$@"`);
    await open({ settings: { "depsLsp.serverPath": server } });
    // Only a running server answers a hover, and the status bar may still show the target of the last one.
    for (const [run, word] of ["libseccomp-dev", "nasm", "debhelper-compat"].entries()) {
      await window.hover(word, new RegExp(word));
      const pid = Number(fs.readFileSync(pidFile, "utf8").split("\n")[run]);
      assert.ok(pid > 0, "the server has not started");
      process.kill(pid, "SIGKILL");
    }
    await window.notification("has crashed").waitFor();
  });
});

describe("without a server", () => {
  it("colours the parts of a relation, and comments in column 0", async () => {
    await open({ settings: { "depsLsp.serverPath": path.join(vscode.home, "absent") } });
    await window.notification("Cannot run").waitFor();
    const parts = ["Build-Depends", "libfoo-dev", "2.0", "linux-any", "nocheck", "It exists"];
    await eventually(async () => {
      const colours = await Promise.all(parts.map((part) => window.style(part, "color")));
      assert.equal(new Set(colours).size, parts.length, colours.join(" "));
    });

    await window.token("nasm").click();
    await window.page.keyboard.press("Control+/");
    await expectText(control.replace(" nasm", "# nasm"));
    await window.page.keyboard.press("Control+/");
    await expectText(control);
  });

  it("closes < for a profile, but not in a version or a description", async () => {
    const files = { "debian/control": "Description: tool\nBuild-Depends: nasm" };
    await open({ files, settings: { "depsLsp.serverPath": path.join(vscode.home, "absent") } });
    await eventually(async () => {
      assert.notEqual(await window.style("nasm", "color"), await window.style("Build-Depends", "color"));
    });

    await window.token("nasm").click();
    await window.page.keyboard.press("End");
    await window.page.keyboard.type(" (<< 1) <!nocheck> <cross");
    await window.page.keyboard.press("Control+Home");
    await window.page.keyboard.press("End");
    await window.page.keyboard.type(" for a < b");
    await expectText("Description: tool for a < b\nBuild-Depends: nasm (<< 1) <!nocheck> <cross>");
  });
});

describe("the extension's page", () => {
  it("shows its pictures with no network", async () => {
    await open();
    await squiggle();
    await window.page.keyboard.press("Control+Shift+x");
    const pictures = window.webview().locator("img");
    await eventually(async () => {
      await window.page.locator(".extension-list-item", { hasText: "deps-lsp" }).first().click(briefly);
      await window.page.locator(".extension-editor").waitFor(briefly);
    });
    await eventually(async () => {
      const loaded = await pictures.evaluateAll((images: HTMLImageElement[]) => images.map((image) => image.naturalWidth > 0));
      assert.deepEqual(loaded, [true, true, true]);
    });
  });
});
