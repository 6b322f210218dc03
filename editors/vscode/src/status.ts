import * as vscode from "vscode";
import { activeControlFile } from "./documents";
import { plainText } from "./messages";
import type { Server } from "./server";
import type { Pick, Settings } from "./settings";
import { requestTargets } from "./target";
import type { Targets } from "./target";

/** What one item of the status bar shows. The text and the lines of the tooltip are plain text. */
interface Content {
  icon?: string;
  text: string;
  tooltip: string[];
  command: string;
}

/** Status shows the target and suite in effect for the active control file, and what keeps them from working. */
export class Status implements vscode.Disposable {
  private readonly items = {
    project: createItem("project", "Project File", 100.01),
    target: createItem("target", "Target", 100),
    suite: createItem("suite", "Suite", 99.99),
    fetch: createItem("fetch", "Fetch", 99.98),
  };
  /** Counts the calls of refresh, so that a late answer does not replace a newer one. */
  private refreshes = 0;

  constructor(
    private readonly server: Server,
    private readonly settings: Settings,
  ) {
    this.items.project.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
  }

  async refresh(): Promise<void> {
    const document = activeControlFile();
    void vscode.commands.executeCommand("setContext", "depsLsp.inControlFile", document !== undefined);

    const refresh = ++this.refreshes;
    const client = this.server.running;
    // The request fails if the server stops meanwhile, which triggers another refresh.
    const targets = client && document && (await requestTargets(client, document.uri).catch(() => undefined));
    if (refresh !== this.refreshes) {
      return;
    }

    const pick = this.settings.pickOf(targets?.project) ?? {};
    show(this.items.project, targets && projectContent(targets));
    show(this.items.target, targets ? targetContent(targets, pick) : document && serverContent(this.server));
    show(this.items.suite, targets && suiteContent(targets, pick));
    show(this.items.fetch, targets && fetchContent(targets));
  }

  dispose(): void {
    vscode.Disposable.from(...Object.values(this.items)).dispose();
  }
}

function createItem(id: string, name: string, priority: number): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Right, priority);
  item.name = `deps-lsp ${name}`;
  return item;
}

function show(item: vscode.StatusBarItem, content: Content | undefined): void {
  if (!content) {
    item.hide();
    return;
  }
  item.text = (content.icon ? `$(${content.icon}) ` : "") + plainText(content.text);
  item.tooltip = plainText(content.tooltip.join("\n"));
  item.command = content.command;
  item.show();
}

function serverContent({ failed }: Server): Content {
  const text = "deps-lsp";
  return failed
    ? { icon: "error", text, tooltip: ["The server is not running. Click to restart it."], command: "depsLsp.restart" }
    : { icon: "loading~spin", text, tooltip: ["The server is starting. Click for its log."], command: "depsLsp.showLog" };
}

function projectContent({ projectFile, projectProblem }: Targets): Content | undefined {
  return (
    projectProblem && {
      icon: "warning",
      text: "deps-lsp.toml",
      tooltip: [`${projectFile ?? ""}:${projectProblem.line}: ${projectProblem.message}`, "Click to open it."],
      command: "depsLsp.openProjectFile",
    }
  );
}

function targetContent(targets: Targets, pick: Pick): Content {
  const maxNamed = 3;
  const checked = [...new Set(targets.targets?.map(({ arch }) => arch))];
  const arches = [checked, targets.eachArch].find((names) => names?.length) ?? [targets.hostArch];
  const summary = arches.length > maxNamed ? `${arches.length} architectures` : arches.join(", ");
  const content = {
    text: [summary, targets.buildProfiles?.join(", ")].filter(Boolean).join(" · "),
    tooltip: ["deps-lsp: select the architectures and build profiles"],
    command: "depsLsp.selectTarget",
  };
  return withOrigin(content, targets, ["arch", "build-arch", "profiles"], "hostArch" in pick);
}

function suiteContent(targets: Targets, pick: Pick): Content | undefined {
  const { suiteState, suiteName = targets.suite?.join(" + ") ?? "", suiteError, suiteNote, distribution } = targets;
  if (!suiteState) {
    return undefined;
  }

  const archesBySuite = new Map<string, string>();
  for (const { suite, arch } of targets.targets ?? []) {
    archesBySuite.set(suite, `${archesBySuite.get(suite) ?? `${suite}:`} ${arch}`);
  }
  const content = {
    icon: { none: "", loading: "loading~spin", ready: "", failed: "warning" }[suiteState],
    text: suiteState === "none" ? "no suite" : suiteName,
    tooltip: [
      "deps-lsp: select the suites to check relations against",
      ...archesBySuite.values(),
      ...[suiteError ?? suiteNote ?? (distribution && `The changelog names ${distribution}.`) ?? ""].filter(Boolean),
    ],
    command: "depsLsp.selectSuite",
  };
  return withOrigin(content, targets, ["suite", "oldest-suite"], "suite" in pick);
}

function fetchContent({ fetch }: Targets): Content | undefined {
  const firstOption = fetch?.findIndex((argument) => argument.startsWith("-")) ?? -1;
  return (
    fetch && {
      icon: "cloud-download",
      text: `Fetch ${fetch.slice(1, firstOption < 0 ? undefined : firstOption).join(", ")}`,
      tooltip: ["Download the package lists, to check relations against them.", `This runs: deps-lsp ${fetch.join(" ")}`],
      command: "depsLsp.fetch",
    }
  );
}

/** Adds where a value comes from, and marks one that overrides any of some keys of the project file. */
function withOrigin(content: Content, targets: Targets, keys: string[], isPicked: boolean): Content {
  const overridden = Object.entries(targets.overridden ?? {})
    .filter(([key]) => keys.includes(key))
    .map(([key, values]) => `${key} (${values.join(", ") || "none"})`);

  if (overridden.length > 0) {
    content.text += " (overrides project)";
    content.tooltip.push(`${isPicked ? "Your pick overrides" : "Your settings override"} the project file's ${overridden.join(" and ")}.`);
    content.tooltip.push('Run "deps-lsp: Reset Target and Suite" to follow the file.');
  } else if (isPicked) {
    content.tooltip.push("You picked this for the project.");
  }
  if (targets.projectFile) {
    content.tooltip.push(`Project file: ${targets.projectFile}`);
  }
  return content;
}
