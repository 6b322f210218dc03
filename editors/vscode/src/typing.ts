import * as vscode from "vscode";

/**
 * Leaves the cursor before the comma that a completion adds, so that a version or a restriction
 * can follow at any speed. The server takes Enter or a typed comma past it.
 */
export function keepCursorBeforeComma(item: vscode.CompletionItem): void {
  const match = typeof item.insertText === "string" && /^(.+)(, ?)$/.exec(item.insertText);
  if (match) {
    const [, name = "", comma = ""] = match;
    item.insertText = new vscode.SnippetString().appendText(name).appendTabstop(0).appendText(comma);
  }
}

/** An edit in offsets, which are simpler to move than positions. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

const maxAttempts = 200;

/** Ends when the edits for all earlier keys are applied or dropped. */
let earlierKeys: Promise<unknown> = Promise.resolve();

/**
 * Applies the edits that follow a typed character. VS Code would drop them as soon as the next
 * key is pressed, so here they are moved past whatever is typed meanwhile.
 */
export async function applyAfterTyping(
  document: vscode.TextDocument,
  request: () => vscode.ProviderResult<vscode.TextEdit[]>,
): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
  const textWhenTyped = document.getText();
  const events: vscode.TextDocumentChangeEvent[] = [];
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document === document) {
      events.push(event);
    }
  });

  const done = Promise.all([request(), earlierKeys]).then(async ([answer]) => {
    const edits = inOffsets(textWhenTyped, answer ?? []);
    // The editor refuses an edit if it has taken a key that the extension has not yet heard of.
    for (let attempt = 0; editor && edits.length > 0 && attempt < maxAttempts; attempt++) {
      if (!events.splice(0).every((event) => movePast(event, edits)) || (await apply(editor, edits))) {
        return;
      }
    }
  });
  earlierKeys = done.catch(() => undefined);
  await done.finally(() => {
    listener.dispose();
  });
}

function inOffsets(text: string, edits: vscode.TextEdit[]): Edit[] {
  if (edits.length === 0) {
    return [];
  }
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const offset = ({ line, character }: vscode.Position): number => (lineStarts[line] ?? text.length) + character;
  return edits.map(({ range, newText }) => ({ start: offset(range.start), end: offset(range.end), text: newText }));
}

/** Returns false if the edits no longer make sense: after an undo, or a change to the text that they replace. */
function movePast({ contentChanges, reason }: vscode.TextDocumentChangeEvent, edits: Edit[]): boolean {
  for (const { rangeOffset, rangeLength, text } of contentChanges) {
    for (const edit of edits.filter(({ end }) => rangeOffset < end)) {
      if (rangeOffset + rangeLength > edit.start) {
        return false;
      }
      edit.start += text.length - rangeLength;
      edit.end += text.length - rangeLength;
    }
  }
  return reason === undefined;
}

function apply(editor: vscode.TextEditor, edits: Edit[]): Thenable<boolean> {
  const build = (builder: vscode.TextEditorEdit): void => {
    for (const { start, end, text } of edits) {
      const range = new vscode.Range(editor.document.positionAt(start), editor.document.positionAt(end));
      // Unlike a replacement, an insertion at the cursor does not become selected.
      if (range.isEmpty) {
        builder.insert(range.start, text);
      } else {
        builder.replace(range, text);
      }
    }
  };
  return editor.edit(build, { undoStopBefore: false, undoStopAfter: false });
}
