import * as vscode from "vscode";

/**
 * Dimmer fades the relations that do not apply to the target. A semantic token can only
 * take a colour from the theme, so this uses a decoration, which works in every theme.
 */
export class Dimmer implements vscode.Disposable {
  private readonly style = vscode.window.createTextEditorDecorationType({
    opacity: "0.45",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => {
    this.paint();
  });
  private inactive = new WeakMap<vscode.TextDocument, { version: number; ranges: vscode.Range[] }>();

  update(document: vscode.TextDocument, tokens: Uint32Array, modifiers: string[]): void {
    const index = modifiers.indexOf("inactive");
    const ranges = index < 0 ? [] : rangesWith(1 << index, tokens);
    this.inactive.set(document, { version: document.version, ranges });
    this.paint();
  }

  clear(): void {
    this.inactive = new WeakMap();
    this.paint();
  }

  dispose(): void {
    this.listener.dispose();
    this.style.dispose();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const known = this.inactive.get(editor.document);
      // After an edit our ranges are stale, while VS Code has moved its decorations with the text.
      if (!known || known.version === editor.document.version) {
        editor.setDecorations(this.style, known?.ranges ?? []);
      }
    }
  }
}

/** Decodes the tokens that have a modifier. Neighbours on a line merge, to cover the brackets between them. */
function rangesWith(modifier: number, tokens: Uint32Array): vscode.Range[] {
  const ranges: vscode.Range[] = [];
  let line = 0;
  let column = 0;
  let run: vscode.Range | undefined;
  for (let i = 0; i < tokens.length; i += 5) {
    const [lineDelta = 0, columnDelta = 0, length = 0, , modifiers = 0] = tokens.subarray(i, i + 5);
    line += lineDelta;
    column = lineDelta === 0 ? column + columnDelta : columnDelta;
    if ((modifiers & modifier) === 0) {
      run = undefined;
      continue;
    }
    const token = new vscode.Range(line, column, line, column + length);
    if (run && lineDelta === 0) {
      run = run.union(token);
      ranges.pop();
    } else {
      run = token;
    }
    ranges.push(run);
  }
  return ranges;
}
