import { execFileSync, spawn } from "node:child_process";
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";
import type { Browser, FrameLocator, Locator, Page } from "playwright-core";

const quietSettings = {
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.startupEditor": "none",
  // Results must not depend on this machine.
  "depsLsp.aptIndex": false,
  "depsLsp.hostArch": "amd64",
};

/** The time for one attempt within eventually. */
export const briefly = { timeout: 5000 };

/** Repeats a check until it passes, since the window follows the server with a delay. */
export async function eventually(check: () => Promise<void> | void, { timeout } = { timeout: 60_000 }): Promise<void> {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await setTimeout(100);
    }
  }
}

export interface Scene {
  /** The workspace's files by path. The first is opened. */
  files: Record<string, string>;
  settings?: Record<string, unknown>;
  viewport?: { width: number; height: number };
}

/** VSCode is real VS Code with the built .vsix installed, served on loopback to Chromium. */
export class VSCode {
  readonly home = fs.mkdtempSync(path.join(tmpdir(), "deps-lsp-vscode-"));
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private address = "";

  /** With `restricted`, VS Code trusts no workspace until the user says so. */
  constructor(private readonly restricted = false) {}

  async start(): Promise<void> {
    const command = [required("CODE_SERVER"), "--user-data-dir", "data", "--extensions-dir", "extensions"];
    const options = { cwd: this.home, env: { PATH: process.env.PATH, HOME: this.home, EXTENSIONS_GALLERY: "{}" } };
    execFileSync(process.execPath, [...command, "--install-extension", required("VSIX")], options);

    const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
    flags.push("--disable-proxy", ...(this.restricted ? [] : ["--disable-workspace-trust"]));
    const server = spawn(process.execPath, [...command, ...flags], {
      ...options,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    let errors = "";
    server.stderr.on("data", (chunk: Buffer) => (errors += chunk.toString()));
    this.server = server;
    for await (const line of createInterface(server.stdout)) {
      this.address = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(line)?.[1] ?? "";
      if (this.address) {
        break;
      }
    }
    if (!this.address) {
      throw new Error(`code-server ended without listening\n${errors}`);
    }
    server.stdout.resume();

    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
  }

  /** The server inside the installed extension. */
  bundledServer(): string {
    const extensions = path.join(this.home, "extensions");
    const folder = fs.readdirSync(extensions).find((name) => name.startsWith("deps-lsp.")) ?? "";
    return path.join(extensions, folder, "bin/deps-lsp");
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid && this.server.exitCode === null) {
      const exited = once(this.server, "exit");
      process.kill(-this.server.pid, "SIGKILL");
      await exited;
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Opens a window on a new workspace. The settings replace those of earlier windows. */
  async open({ files, settings, viewport = { width: 1280, height: 800 } }: Scene): Promise<Window> {
    if (!this.browser) {
      throw new Error("VS Code has not started");
    }
    const folder = path.join(fs.mkdtempSync(path.join(this.home, "workspace-")), "demo");
    for (const [name, text] of Object.entries(files)) {
      write(path.join(folder, name), text);
    }
    // On a remote, machine-scoped settings are read from Machine alone.
    const { "depsLsp.serverPath": serverPath, ...user } = { "depsLsp.serverPath": "", ...quietSettings, ...settings };
    write(path.join(this.home, "data/User/settings.json"), JSON.stringify(user));
    write(path.join(this.home, "data/Machine/settings.json"), JSON.stringify({ "depsLsp.serverPath": serverPath }));

    const page = await this.browser.newPage({ viewport, deviceScaleFactor: 1.5 });
    page.setDefaultTimeout(60_000);
    const file = `vscode-remote://${this.address}${path.join(folder, Object.keys(files)[0] ?? "")}`;
    const query = new URLSearchParams({ folder, payload: JSON.stringify([["openFile", file]]) });
    await page.goto(`http://${this.address}/?${query.toString()}`);
    await page.locator(".editor-instance .view-line").first().waitFor();
    return new Window(page, folder);
  }
}

/** Window does what a user does, with the mouse and the keyboard. */
export class Window {
  readonly target: Locator;
  readonly suite: Locator;

  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {
    this.target = this.statusItem("target");
    this.suite = this.statusItem("suite");
  }

  statusItem(id: string): Locator {
    return this.page.locator(`[id="deps-lsp.deps-lsp.${id}"]`);
  }

  /** Opens a file of the workspace by its path. */
  async openFile(name: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+p");
      await this.pick(path.basename(name), path.join(this.folder, name), briefly);
    });
  }

  /** The visible lines of the buffer. */
  async text(): Promise<string> {
    const lines = await this.page.locator(".editor-instance .view-line").evaluateAll((elements) =>
      elements
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((line) => [...line.querySelectorAll("span > span")])
        // Inlay hints have a font of their own.
        .map((spans) => spans.filter((span) => !span.className.includes("dyn-rule")))
        .map((spans) => spans.map((span) => span.textContent).join("")),
    );
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  /** The first piece of the buffer that holds a word and has one style. */
  token(word: string): Locator {
    return this.page.locator(".editor-instance .view-line > span > span", { hasText: word }).first();
  }

  style(word: string, property: "color" | "opacity"): Promise<string> {
    return this.token(word).evaluate((element, name) => getComputedStyle(element)[name], property);
  }

  /**
   * Shows the hover of a word, once it has the expected text. VS Code does not update an open
   * hover, and closes it when the line is drawn again, so the mouse may have to come back.
   */
  async hover(word: string, expected: RegExp): Promise<Locator> {
    const hover = this.page.locator(".editor-instance .monaco-hover:not(.hidden)").filter({ hasText: expected }).first();
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.mouse.move(0, 0);
      await this.token(word).hover(briefly);
      await hover.waitFor(briefly);
    });
    return hover;
  }

  /** Filters the open quick pick, and accepts the row with a label. A click can be lost while the list is redrawn. */
  async pick(label: string, filter = label, options?: { timeout: number }): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(filter, options);
    await this.page.locator(".quick-input-list .focused .label-name").getByText(label, { exact: true }).waitFor(options);
    await this.page.keyboard.press("Enter");
  }

  /** Filters the open quick pick of several choices, sets the boxes of some, and accepts them all. */
  async check(labels: string | string[], checked: boolean): Promise<void> {
    for (const label of [labels].flat()) {
      await this.page.locator(".quick-input-box input").fill(label);
      const row = this.page.locator(".quick-input-list .monaco-list-row", { has: this.page.getByText(label, { exact: true }) });
      await eventually(() => row.first().locator(".monaco-checkbox").setChecked(checked, briefly));
    }
    await this.page.getByRole("button", { name: "OK", exact: true }).click();
  }

  /** Runs a command. The palette lists those that were available when it opened, so it may have to open again. */
  async run(command: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.pick(command, `>${command}`, briefly);
    });
  }

  /** Applies the code action that is offered first on a word. The menu closes if the findings are sent again while it is open. */
  async fix(word: string, title: string | RegExp): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.token(word).click(briefly);
      await this.page.keyboard.press("Control+.");
      await this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title }).waitFor(briefly);
    });
    await this.page.keyboard.press("Enter");
  }

  /** The row of the list of completions that has a label. */
  suggestion(label: string): Locator {
    return this.page.locator(".suggest-widget.visible .label-name").getByText(label, { exact: true }).first();
  }

  /** The content of a Markdown preview, or of an extension's page. */
  webview(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }
}

export function write(file: string, text: string, mode = 0o644): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode });
}

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) {
    throw new Error(`${variable} is not set: run "make test-editors" or "make screenshot"`);
  }
  return path.resolve(value);
}
