import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import type { Locator } from "playwright-core";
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
const changelog = (suite: string): string =>
  `demo (1.0-1) ${suite}; urgency=medium\n\n  * First.\n\n -- Demo Team <demo@example.org>  Mon, 01 Jan 2024 00:00:00 +0000\n`;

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

/** Returns a script that runs the bundled server, and a function that lists the processes that it has started. */
function recordingServer(): { server: string; pids: () => number[] } {
  const file = path.join(vscode.home, "pids");
  write(file, "");
  const server = script("recording-pid", `[ "$1" = serve ] && echo $$ >>'${file}'; exec '${vscode.bundledServer()}' "$@"`);
  return { server, pids: () => fs.readFileSync(file, "utf8").split("\n").filter(Boolean).map(Number) };
}

describe("the bundled server", () => {
  it("marks a redundant relation, and a quick-fix removes it", async () => {
    await open();
    await squiggle();
    await window.hover("libfoo-dev", /is redundant: libfoo-dev \(>= 2\.0\) on line 8/);

    await window.fix("libfoo-dev", "Remove");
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

    write(list, "<html>Not found</html>\n");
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

  it("shows a chain of dependencies once, and the suite's version beside a name", async () => {
    const packages = ["build-essential", "nasm"].map(
      (name) => `Package: ${name}\nVersion: 7.7-1\nArchitecture: amd64\n${name === "nasm" ? "Depends: libgone1\n" : ""}`,
    );
    const files = { "debian/control": fixed, "lists/local": packages.join("\n") };
    await open({ files, settings: { "depsLsp.suite": "lists/local" } });
    await window.token("7.7-1").waitFor();
    await eventually(async () => {
      const text = await (await window.hover("nasm", /Not installable/)).innerText();
      assert.equal(text.split("which depends on libgone1").length - 1, 1, text);
    });
  });

  it("offers a transitional package after a rename", async () => {
    const files = {
      "debian/control": fixed.replace("Package: demo", "Package: gauge"),
      "debian/changelog": changelog("UNRELEASED"),
      "debian/rules": "%:\n\tdh $@\n",
      "lists/local": "Package: gauge\nVersion: 0.9-1\nArchitecture: amd64\n",
    };
    await open({ files, settings: { "depsLsp.suite": "lists/local" } });
    await squiggle();
    await window.token("gauge").click();
    await window.page.keyboard.press("F2");
    await window.page.locator(".rename-input:visible").fill("meter");
    await window.page.keyboard.press("Enter");
    await window.page.getByRole("button", { name: "Finish renaming gauge to meter" }).click();

    const expectSaved = (name: string, expected: RegExp): Promise<void> =>
      eventually(async () => {
        await window.run("File: Save All Files");
        assert.match(fs.readFileSync(path.join(window.folder, "debian", name), "utf8"), expected);
      });
    await expectSaved("control", /Replaces: gauge \(<< 1.0-1~\)[^]*Package: gauge/);
    await expectSaved("rules", /--destdir=debian\/meter/);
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
    await window.target.getByText("amd64 · nocheck (overrides project)").waitFor();

    await window.run("deps-lsp: Reset Target and Suite");
    await window.target.getByText("riscv64 · nocheck").waitFor();
    await expectDimmed("nasm", true);

    write(path.join(window.folder, "debian/deps-lsp.toml"), project("s390x"));
    await window.target.getByText("s390x · nocheck").waitFor();
  });

  it("keeps a pick to its project, also after a reload, and shows that it overrides the file", async () => {
    const project = '[target]\nprofiles = ["nodoc"]\n';
    const files = { "one/debian/control": control, "one/deps-lsp.toml": project, "two/debian/control.in": fixed, "two/deps-lsp.toml": project };
    await open({ files });
    await window.target.getByText("amd64 · nodoc", { exact: true }).click();
    await window.pick("arm64");
    await window.page.getByPlaceholder("Build profiles on arm64").waitFor();
    await window.check("nodoc", false);
    await window.target.getByText("arm64", { exact: false }).waitFor();

    await window.openFile("two/debian/control.in");
    await window.target.getByText("amd64 · nodoc", { exact: true }).waitFor();
    await window.run("Developer: Reload Window");
    await window.page.waitForEvent("load");
    await window.openFile("one/debian/control");
    await window.target.getByText("arm64 (overrides project)").waitFor();
    await window.target.getByLabel(/Your pick overrides the project file's profiles \(nodoc\)/).waitFor();

    await window.run("deps-lsp: Reset Target and Suite");
    await window.target.getByText("amd64 · nodoc", { exact: true }).waitFor();
  });

  it("names a mistake in deps-lsp.toml, and opens the file at its line", async () => {
    await open({ files: { "debian/control": control, "deps-lsp.toml": "# Ours.\n[target]\nsuite = bookworm\n" } });
    await window.notification(/deps-lsp.toml:3: invalid TOML/).waitFor();
    await window.run("Notifications: Clear All Notifications");

    await window.run("deps-lsp: Fix All");
    const notification = window.notification(/Fix All is off: .*deps-lsp.toml:3: invalid TOML/);
    await notification.waitFor();
    assert.equal(await window.page.getByText("no safe fixes").count(), 0);
    await window.statusItem("project").getByLabel(/the file sets no suite/).waitFor();

    await notification.getByRole("button", { name: "Open deps-lsp.toml" }).click();
    await window.token("bookworm").waitFor();
    await window.page.locator('[id="status.editor.selection"]', { hasText: "Ln 3," }).waitFor();
  });

  for (const [keys, expected] of Object.entries({
    " (>= 3.0)": " libfoo-dev (>= 3.0),\n",
    " [amd64] | other": " libfoo-dev [amd64] | other,\n",
    " (>= 3.0),\nother,": " libfoo-dev (>= 3.0),\n other,\n",
    "\nother,": " libfoo-dev,\n other,\n",
  })) {
    it(`keeps one comma after a completion when ${JSON.stringify(keys)} follows at once`, async () => {
      const text = (lines: string): string => `Source: demo\nBuild-Depends:\n aa,\n${lines} zz,\n zz,\n`;
      const files = { "debian/control": text(" libfoo-d\n"), Packages: "Package: libfoo-dev\nVersion: 3\nArchitecture: amd64\n" };
      const { server, pids } = recordingServer();
      await open({ files, settings: { "depsLsp.suite": "./Packages", "depsLsp.serverPath": server } });
      await window.token("libfoo-d").click();
      await window.page.keyboard.press("End");
      await eventually(async () => {
        await window.page.keyboard.press("Escape");
        await window.page.keyboard.press("Control+Space");
        await window.suggestion("libfoo-dev").waitFor(briefly);
      });

      // A server that answers only after the last key is what fast typing comes to.
      await window.page.keyboard.press("Tab");
      const [pid = NaN] = pids();
      process.kill(pid, "SIGSTOP");
      await window.page.keyboard.type(keys).finally(() => process.kill(pid, "SIGCONT"));
      await expectText(text(expected));
    });
  }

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

describe("several targets", () => {
  const listOf = (suite: string, arch: string): string =>
    path.join(vscode.home, `.chdist/${suite}/var/lib/apt/lists/example.org_dists_${suite}_main_binary-${arch}_Packages`);
  const packages = (arch: string, names: string[]): string =>
    ["build-essential", "libfoo-dev", ...names]
      .map((name) => `Package: ${name}\nVersion: 13\nArchitecture: ${arch}\nProvides: debhelper-compat (= 13)\n\n`)
      .join("");

  it("are picked in the status bar", async () => {
    for (const [suite, arch] of [["one", "amd64"], ["one", "arm64"], ["two", "amd64"], ["two", "arm64"]] as const) {
      write(listOf(suite, arch), packages(arch, suite === "two" && arch === "arm64" ? [] : ["nasm", "libseccomp-dev"]));
    }
    await open({ files: { "debian/control": fixed } });
    await window.suite.getByText("no suite").click();
    await window.check(["one", "two"], true);
    await window.pick("Each on its own");
    await window.suite.getByText("one, two").waitFor();

    await window.target.click();
    await window.pick("Several architectures…");
    await window.page.getByPlaceholder("Host architectures").waitFor();
    await window.check("arm64", true);
    await window.page.getByPlaceholder("Build profiles on amd64, arm64").waitFor();
    await window.check("nocheck", false);
    await window.target.getByText("amd64, arm64").waitFor();
    await window.suite.getByLabel(/one: amd64 arm64\s+two: amd64 arm64/).waitFor();
  });

  /** Returns a server whose fetch notes its folder and arguments, and writes the list of a suite. */
  function fetchingServer(suite: string): { server: string; trace: string } {
    const [trace, list] = [path.join(vscode.home, `fetched-${suite}`), listOf(suite, "amd64")];
    const fetch = `printf '%s\\n' "$PWD" "$@" >'${trace}'; mkdir -p '${path.dirname(list)}'; echo '${packages("amd64", [])}' >'${list}'`;
    return { trace, server: script("fetching", `if [ "$1" = fetch ]; then ${fetch}; else exec '${vscode.bundledServer()}' "$@"; fi`) };
  }

  it("follow the changelog quietly, and are fetched on a click", async () => {
    const { server, trace } = fetchingServer("weekly");
    const folder = "a ${env:HOME} $(b)";
    const files = { [`${folder}/debian/control`]: fixed, [`${folder}/debian/changelog`]: changelog("weekly") };
    await open({ files, settings: { "depsLsp.serverPath": server } });
    await window.statusItem("fetch").getByText("Fetch weekly").waitFor();
    assert.equal(await window.notification(/./).count(), 0);
    assert.ok(!fs.existsSync(trace), "the fetch ran by itself");

    await window.statusItem("fetch").click();
    await window.suite.getByText("weekly").waitFor();
    await window.hover("nasm", /weekly.*unknown-package/);
    await window.statusItem("fetch").waitFor({ state: "detached" });
    assert.deepEqual(fs.readFileSync(trace, "utf8").split("\n").slice(0, 3), [path.join(window.folder, folder), "fetch", "weekly"]);

    await window.run("deps-lsp: Fetch Lists");
    await window.pick("Add Sources and Contents, for the checks of an upgrade");
    await eventually(() => {
      assert.match(fs.readFileSync(trace, "utf8"), /\nfetch\nweekly\n[^]*--sources\n--contents\n$/);
    });
  });

  it("are not fetched in an untrusted workspace", async (context) => {
    const restricted = new VSCode(true);
    context.after(() => restricted.stop());
    await restricted.start();
    const { server, trace } = fetchingServer("yearly");
    const files = { "debian/control": fixed, "deps-lsp.toml": 'target.suite = "yearly"\n' };
    window = await restricted.open({ files, settings: { "depsLsp.serverPath": server } });

    await window.notification("run: deps-lsp fetch yearly").getByRole("button", { name: "Fetch", exact: true }).click();
    await window.notification("Nothing is fetched in Restricted Mode").waitFor();
    assert.ok(!fs.existsSync(trace), "the fetch ran");
  });
});

describe("the rest of debian/", () => {
  it("has findings and fixes for unsaved text, though debian/control is not shown", async () => {
    await open({ files: { "debian/changelog": changelog("unstable"), "debian/control": fixed } });
    await window.token("demo").click();
    await window.page.keyboard.press("Control+Home");
    for (let left = "demo (1.0".length; left > 0; left--) {
      await window.page.keyboard.press("ArrowRight");
    }
    await window.page.keyboard.type("rc1");
    await window.page.locator(".squiggly-warning, .squiggly-info, .squiggly-hint").first().waitFor();
    await window.page.keyboard.press("Control+.");
    await window.page.locator(".action-widget .monaco-list-row.focused", { hasText: "1.0~rc1" }).waitFor();
    await window.page.keyboard.press("Enter");
    await expectText(changelog("unstable").replace("1.0", "1.0~rc1"));
  });

  const build = { "debian/changelog": changelog("UNRELEASED"), "debian/rules": "#!/usr/bin/make -f\n%:\n\tdh $@\n" };

  it("renames a file of debhelper's with a quick-fix", async () => {
    await open({ files: { "debian/dmeo.install": "usr/bin/demo\n", "debian/control": fixed, ...build } });
    await squiggle();
    await window.fix("usr/bin", "Rename for demo");
    await squiggle("detached");
    assert.deepEqual(fs.readdirSync(path.join(window.folder, "debian")).sort(), ["changelog", "control", "demo.install", "rules"]);
  });

  it("splits off a package from a line of an install file", async () => {
    await open({ files: { "debian/demo.install": "usr/bin/demo\nusr/share/demo/icons\n", "debian/control": fixed, ...build } });
    await window.token("icons").click();
    await window.page.keyboard.press("Control+l");
    await eventually(async () => {
      await window.page.keyboard.press("Control+.");
      await window.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Split off" }).waitFor(briefly);
    });
    await window.page.keyboard.press("Enter");
    await expectText("usr/bin/demo\n");

    await window.run("File: Save All");
    await eventually(() => {
      const read = (name: string): string => fs.readFileSync(path.join(window.folder, "debian", name), "utf8");
      assert.equal(read("demo-data.install"), "usr/share/demo/icons\n");
      assert.match(read("control"), /Package: demo-data\n[^]*Replaces:\s+demo \(<< 1\.0-1~\)/);
    });
  });
});

describe("text from a file", () => {
  const planted = "[click](command:workbench.action.showCommands) $(zap)";

  async function expectOnlyText(place: Locator): Promise<void> {
    await place.filter({ hasText: /click/ }).first().waitFor();
    assert.equal(await place.locator('a[href^="command:"], a[data-href^="command:"], .codicon-zap').count(), 0);
  }

  it("is no link or icon in a notification, the status bar, its tooltip or a quick pick", async () => {
    await open({ files: { "debian/control": control, "deps-lsp.toml": `"${planted}" = 1\n[target]\nsuite = "${planted}"\n` } });
    await expectOnlyText(window.notification("unknown key"));
    await expectOnlyText(window.notification("no suite or file"));
    await expectOnlyText(window.suite);

    await window.run("Notifications: Clear All Notifications");
    await window.suite.hover();
    await expectOnlyText(window.page.locator(".workbench-hover"));
    await window.suite.click();
    await expectOnlyText(window.page.locator(".quick-input-list"));
  });

  it("is no link either when an older server passes it on", async () => {
    const notifications = [
      { method: "window/showMessage", params: { type: 2, message: `told ${planted}` } },
      { id: "asked", method: "window/showMessageRequest", params: { type: 2, message: `asked ${planted}` } },
    ];
    const frames = notifications
      .map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }))
      .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`);
    const server = script("older", `[ "$1" = serve ] && printf %s '${frames.join("")}'; exec '${vscode.bundledServer()}' "$@"`);
    await open({ settings: { "depsLsp.serverPath": server } });
    await expectOnlyText(window.notification("told"));
    await expectOnlyText(window.notification("asked"));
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
    const { server, pids } = recordingServer();
    await open({ settings: { "depsLsp.serverPath": server } });
    // Only a running server answers a hover, and the status bar may still show the target of the last one.
    for (const [run, word] of ["libseccomp-dev", "nasm", "debhelper-compat"].entries()) {
      await window.hover(word, new RegExp(word));
      const pid = pids()[run] ?? NaN;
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
