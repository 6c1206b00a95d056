import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { formats } from "../../../client/catalogue/formats.js";
import { functions } from "../../../client/catalogue/functions.js";
import { packagePath } from "../../../client/package-root.js";
import { generatedFiles } from "../../../scripts/generate-reference/files.js";
import { putFiles } from "../../support/folders.js";

const read = (path: string): string => readFileSync(packagePath(path), "utf8");

const sectionOf = (page: string, heading: string): string =>
  read(`docs/reference/${page}.md`)
    .split(/^#+ /m)
    .find((section) => section.startsWith(`${heading}\n`)) ?? "";

it.each(Object.entries(generatedFiles()))("%s is current", (path, text) => {
  expect(read(path), "Run `npm run generate:reference`").toBe(text);
});

it("the reference has every format, under each of its names", () => {
  for (const { names, doc } of Object.values(formats)) {
    for (const text of [doc, ...names]) expect(sectionOf("formats", names[0])).toContain(text);
  }
  expect(sectionOf("formats", "raster_gbx")).toContain("| `tileSize` | Integer from 1 | `256` | The side of a tile");
});

/** What TypeScript's language server, which editors run, shows over each member of `gbx` in a user's file. */
async function hovers(names: readonly string[]): Promise<string[]> {
  // Inside the package, its own name resolves to the built declarations, as it does for a user.
  mkdirSync(packagePath("build"), { recursive: true });
  const folder = mkdtempSync(packagePath("build", "hover-"));
  const text = ['import { gbx } from "gbx-connect";', ...names.map((name) => `gbx.${name};`)].join("\n");
  putFiles(folder, { "user.ts": text, "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }' });

  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  const server = spawn(process.execPath, [tsc, "--lsp", "--stdio"], { stdio: ["pipe", "pipe", "ignore"] });
  const editor = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    editor.dispose();
    server.stdin.end();
    rmSync(folder, { recursive: true });
  });
  editor.onRequest(() => null);
  editor.listen();
  const capabilities = { textDocument: { hover: { contentFormat: ["markdown"] } } };
  await editor.sendRequest("initialize", { processId: null, rootUri: pathToFileURL(folder).href, capabilities });
  await editor.sendNotification("initialized", {});
  const uri = pathToFileURL(join(folder, "user.ts")).href;
  await editor.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "typescript", version: 1, text },
  });
  const hover = (line: number): Promise<{ contents: { value: string } }> =>
    editor.sendRequest("textDocument/hover", { textDocument: { uri }, position: { line, character: "gbx.".length } });
  return Promise.all(names.map(async (_, index) => (await hover(index + 1)).contents.value));
}

it("an editor shows what the reference says of each function, its arguments and its result", async () => {
  const names = Object.keys(functions);
  const shown = await hovers(names);
  for (const [index, { doc, args }] of Object.values(functions).entries()) {
    const section = sectionOf("functions", names[index]);
    // Each statement of an entry follows a colon.
    const statements = [...section.matchAll(/(?:[`)]:|:\*\*) (.+)/g)].map(([, text]) => text);
    expect(statements, names[index]).toHaveLength(args.length + 2);
    expect(statements[0]).toContain(doc);
    for (const statement of statements) expect(shown[index]).toContain(statement);
  }
  expect(shown[names.indexOf("st_asmvt")]).toContain(
    'st_asmvt(geom: GeometryInput, attrs: StructInput, layer_name?: TextInput): Column<SimpleType<"binary">>',
  );
});
