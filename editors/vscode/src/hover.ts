import * as vscode from "vscode";

/** Puts space between the columns of a hover's tables, which VS Code draws with none. */
export function spaceColumns(hover: vscode.Hover): void {
  for (const content of hover.contents) {
    if (content instanceof vscode.MarkdownString) {
      content.value = content.value.replace(/^\|(?![-:| ]+$).*/gm, (row) => row.replace(/ \| /g, "&emsp;&emsp;| "));
    }
  }
}
