import * as vscode from "vscode";

// Another extension may have given these files its own language, so paths count too.
const patterns = ["**/{debian,debian/tests,DEBIAN}/control", "**/{debian,debian/tests}/control*.in"];

/** The documents that the server sees. The old side of a diff is not among them. */
export const controlFiles = [
  { scheme: "file", language: "debcontrol" },
  { scheme: "untitled", language: "debcontrol" },
  ...patterns.map((pattern) => ({ scheme: "file", pattern })),
];

export function isControlFile(document: vscode.TextDocument): boolean {
  return vscode.languages.match(controlFiles, document) > 0;
}

export function activeControlFile(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && isControlFile(document) ? document : undefined;
}
