// Copies a Markdown page with its pictures inlined: node inline-pictures.mjs FROM TO
// VS Code shows a picture on an extension's page only from an https: or a data: URL.
import { readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";

const [from, to] = argv.slice(2);
const page = readFileSync(from, "utf8").replace(
  /\]\(([^)]+\.png)\)/g,
  (_, picture) => `](data:image/png;base64,${readFileSync(picture, "base64")})`,
);
writeFileSync(to, page);
