/** The page and the headers of docs/serving.md, in a browser. Each host that it names is played by a port on loopback. */

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import send from "send";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { packagePath } from "../../client/package-root.js";
import { launchChromium, VIEWPORT } from "../support/browser.js";
import { PAGES } from "../support/manual/pages.js";
import { scratchFolder, sessionOn } from "../support/spark.js";

const PATH = "docs/serving.md";
const blockOf = (language: string): string =>
  PAGES.find(({ path }) => path === PATH)?.blocks.find((block) => block.language === language)?.code ?? "";

/** As much of the page's map as is used here, where there are no DOM types. */
declare const map: {
  loaded(): boolean;
  queryRenderedFeatures(): { properties: { NAME: string } }[];
};

const folder = scratchFolder();
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
  const roads = (await sessionOn("lightweight")).sql(`SELECT * FROM VALUES
    ('High Street', 'LINESTRING (-0.13 51.5, -0.12 51.51)'), ('Far Lane', 'LINESTRING (2 48, 2.01 48)') AS (NAME, geom)`);
  await roads.write.vectorTiles(join(folder, "roads.pmtiles"), {
    maxZoom: 12,
    metadata: { attribution: "The survey" },
  });
}, 600_000);
afterAll(() => browser.close());

async function host(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves `/<name>@<major>/<file>` from the installed package, if that is of the version asked for. */
const packages: RequestListener = (request, response) => {
  const [, name, major, file] = /^\/([\w-]+)@(\d+)(\/[^?]+)/.exec(request.url ?? "") ?? [];
  const root = packagePath("node_modules", name);
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  response.setHeader("Access-Control-Allow-Origin", "*");
  if (version.startsWith(`${major}.`)) send(request, file, { root }).pipe(response);
  else response.writeHead(404).end();
};

async function openPage({ cors = true, ranges = true, layer = "roads" }) {
  let html = "";
  const site = await host((_, response) => response.setHeader("Content-Type", "text/html").end(html));
  const headers = blockOf("http").replace("https://www.example.com", site).trim().split("\n");
  const statuses: number[] = [];
  const store = await host((request, response) => {
    for (const [name, value] of cors ? headers.map((line) => line.split(": ")) : []) response.setHeader(name, value);
    response.on("finish", () => statuses.push(response.statusCode));
    if (request.method === "OPTIONS") response.end();
    else if (ranges) send(request, request.url ?? "", { root: folder }).pipe(response);
    // The reader lets a whole file pass that is no longer than the 16 KB that it asks for first.
    else response.end(Buffer.concat([readFileSync(join(folder, "roads.pmtiles")), Buffer.alloc(16_384)]));
  });
  html = blockOf("html")
    .replaceAll("https://unpkg.com", await host(packages))
    .replace("https://tiles.example.com", store)
    .replace('"source-layer": "roads"', `"source-layer": "${layer}"`);
  expect(html).not.toContain("https:");

  const page = await browser.newPage({ viewport: VIEWPORT });
  onTestFinished(() => page.close());
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(site);
  return { page, errors, statuses };
}

const PATIENTLY = { timeout: 120_000 };

it("the page draws an archive on another origin, from ranges alone, with its attribution", async () => {
  const { page, errors, statuses } = await openPage({});
  const drawn = () =>
    page.evaluate(() => map.loaded() && [...new Set(map.queryRenderedFeatures().map((road) => road.properties.NAME))]);
  await expect.poll(drawn, PATIENTLY).toEqual(["High Street"]);
  expect(await page.locator(".maplibregl-ctrl-attrib").textContent()).toContain("The survey");
  expect(new Set(statuses)).toEqual(new Set([206]));
  expect(errors).toEqual([]);
});

it.each([
  ["blocked by CORS policy", { cors: false }],
  ["Check that your storage backend supports HTTP Byte Serving", { ranges: false }],
  ['Source layer "streets" does not exist', { layer: "streets" }],
])("the console says %s, as the manual has it", async (words, fault) => {
  expect(readFileSync(packagePath(PATH), "utf8")).toContain(words.replace("streets", "..."));
  const { errors } = await openPage(fault);
  await expect.poll(() => errors.join("\n"), PATIENTLY).toContain(words);
});
