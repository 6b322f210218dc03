import * as vscode from "vscode";
import { RequestType, RequestType0 } from "vscode-languageclient/node";
import type { LanguageClient, MarkupContent } from "vscode-languageclient/node";
import type { Choice } from "./target";

/** A rule's page is a document that exists only in memory, such as deps-lsp-rule:/never-applies.md. */
export const ruleScheme = "deps-lsp-rule";

const rulesRequest = new RequestType0<Choice[], void>("depsLsp/rules");
const explainRequest = new RequestType<{ code: string }, MarkupContent, void>("depsLsp/explain");

/** Makes the code of each finding a link to its explanation. */
export function linkCodes(diagnostics: vscode.Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { code } = diagnostic;
    if (typeof code === "string") {
      const target = vscode.Uri.from({ scheme: "command", path: "depsLsp.explain", query: JSON.stringify([code]) });
      diagnostic.code = { value: code, target };
    }
  }
}

export async function readRulePage(client: LanguageClient, uri: vscode.Uri): Promise<string> {
  const page = await client.sendRequest(explainRequest, { code: uri.path.replace(/^\/|\.md$/g, "") });
  return page.value;
}

/** Opens a rule's page beside the editor. Without a code, it takes the finding at the cursor, or asks. */
export async function explain(client: LanguageClient, code?: string): Promise<void> {
  code ??= await chooseRule(client);
  if (!code) {
    return;
  }
  const uri = vscode.Uri.from({ scheme: ruleScheme, path: `/${code}.md` });
  if (vscode.extensions.getExtension("vscode.markdown-language-features")) {
    await vscode.commands.executeCommand("markdown.showPreviewToSide", uri);
  } else {
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside });
  }
}

async function chooseRule(client: LanguageClient): Promise<string | undefined> {
  const codes = codesAtCursor();
  if (codes.length === 1) {
    return codes[0];
  }
  const rules = await client.sendRequest(rulesRequest);
  const items = rules
    .filter(({ name }) => codes.length === 0 || codes.includes(name))
    .map(({ name, description }) => ({ label: name, description }));
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "Rule to explain", matchOnDescription: true });
  return picked?.label;
}

/** Returns the codes of the findings under the cursor, or else of those on its line. */
function codesAtCursor(): string[] {
  const document = vscode.window.activeTextEditor?.document;
  const cursor = vscode.window.activeTextEditor?.selection.active;
  if (!document || !cursor) {
    return [];
  }
  const onLine = vscode.languages
    .getDiagnostics(document.uri)
    .filter(({ source, range }) => source === "deps-lsp" && range.start.line <= cursor.line && cursor.line <= range.end.line);
  const underCursor = onLine.filter(({ range }) => range.contains(cursor));
  const found = underCursor.length > 0 ? underCursor : onLine;
  return [...new Set(found.flatMap(({ code }) => (typeof code === "object" ? [String(code.value)] : [])))];
}
