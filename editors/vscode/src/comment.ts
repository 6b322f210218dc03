import * as vscode from "vscode";

/**
 * Toggles comments on the selected lines. VS Code's own command puts "#" after the
 * indentation, where dpkg reads it as part of the value. No space is added or removed,
 * since leading whitespace is what marks a continuation line.
 */
export function toggleComment(editor: vscode.TextEditor, edit: vscode.TextEditorEdit): void {
  const lines = [...new Set(editor.selections.flatMap(lineNumbers))]
    .map((number) => editor.document.lineAt(number))
    .filter((line) => !line.isEmptyOrWhitespace);
  const uncomment = lines.every((line) => line.text.startsWith("#"));
  for (const { range } of lines) {
    if (uncomment) {
      edit.delete(new vscode.Range(range.start, range.start.translate(0, 1)));
    } else {
      edit.insert(range.start, "#");
    }
  }
}

function lineNumbers({ start, end }: vscode.Selection): number[] {
  const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return Array.from({ length: last - start.line + 1 }, (_, offset) => start.line + offset);
}
