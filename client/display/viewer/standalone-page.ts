/** The viewer as one piece of HTML that holds its code and its data, so that it needs no server. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { dataUrl, html } from "../html.js";
import type { Content } from "./content.js";
import { pageFolder } from "./page-files.js";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' data: blob:; style-src 'unsafe-inline'; " +
  "img-src data: blob:; connect-src data: blob:";

/** All goes in gzipped and as base64, in which nothing can end an element. */
export function standalonePage(content: Content, tileData: Uint8Array): string {
  const read = (name: string): Buffer => readFileSync(join(pageFolder(), name));
  const parts = Object.entries({
    code: read("standalone.js"),
    worker: read("maplibre-gl-worker.mjs"),
    style: Buffer.concat([read("maplibre-gl.css"), read("style.css")]),
    content: JSON.stringify(content),
    tiles: tileData,
  }).map(([id, part]) => html`<data id="part-${id}" value="${dataUrl("application/gzip", gzipSync(part))}"></data>`);
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${content.title}</title>
<link rel="icon" href="data:,">
<body>
${parts}
<script>
async function unpack(name) {
  const packed = await fetch(document.getElementById("part-" + name).value);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip")));
}
unpack("code").then(async (code) => {
  document.body.append(Object.assign(document.createElement("script"), { text: await code.text() }));
});
</script>
</html>`.text;
}
