import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { TileType } from "../../udf-runtime/pmtiles/tile-type.js";
import { launchChromium, type MapPage, openMap, PAPER, type Place } from "../support/browser.js";
import { solidPng, type TinyLayer, vectorTile, writeArchive } from "./tiny-archive.js";

const folder = mkdtempSync(join(tmpdir(), "gbx-page-"));
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
}, 600_000);

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

async function open(archive: string, hash?: string): Promise<MapPage> {
  const map = await openMap(browser, archive, hash);
  onTestFinished(map.close);
  return map;
}

function square(name: string, from: number, to: number, attributes?: TinyLayer["attributes"]): TinyLayer {
  const vertices: TinyLayer["vertices"] = [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ];
  return { name, type: "polygon", vertices, attributes };
}

/** Where a position in the tile of zoom 0 lies. */
function placeOf(x: number, y: number): Place {
  return [(x / 4096) * 360 - 180, (Math.atan(Math.sinh(Math.PI * (1 - y / 2048))) * 180) / Math.PI];
}

const road: TinyLayer["vertices"] = [
  [1000, 3000],
  [3000, 3000],
];

/** Its metadata lists no layers, so the page has to find them in the tile. */
const world = writeArchive(join(folder, "world.pmtiles"), {
  "0/0/0": vectorTile(
    { name: "towns", type: "point", vertices: [[1500, 1500]], attributes: { name: "Zürich" } },
    square("parks", 1000, 2000, { kind: "wood" }),
    { name: "roads", type: "line", vertices: road, attributes: { ref: "A1" } },
    square("huts", 2500, 2501, { beds: "4" }),
  ),
});

test("each layer has a colour of its own, and points stand above fills", async () => {
  const map = await open(world, "#0.6/0/0");
  expect(await map.legend()).toEqual(["towns", "parks", "roads", "huts"]);
  const places = [placeOf(1500, 1500), placeOf(1200, 1800), placeOf(2000, 3000), placeOf(3000, 1500)];
  const colours = await Promise.all(places.map(map.colourAt));
  expect(new Set(colours.map(String)).size).toBe(4);
  expect(colours[3]).toEqual(PAPER);

  await map.page.getByLabel("parks").uncheck();
  await map.idle();
  expect(await map.colourAt(places[1])).toEqual(PAPER);
  expect(await map.colourAt(places[0])).toEqual(colours[0]);
});

test("a polygon of one tile unit shows", async () => {
  const map = await open(world, "#0.6/0/0");
  const channels = (await map.coloursAround(placeOf(2500, 2500), 2)).flat();
  expect(Math.min(...channels)).toBeLessThan(200);
});

test("a click shows the attributes of what is there, the topmost first", async () => {
  const map = await open(world, "#0.6/0/0");
  expect(await map.click(placeOf(1500, 1500))).toEqual([
    { heading: "towns", attributes: { name: "Zürich" } },
    { heading: "parks", attributes: { kind: "wood" } },
  ]);
  expect(await map.click(placeOf(2000, 3010))).toEqual([{ heading: "roads", attributes: { ref: "A1" } }]);
  expect(await map.click(placeOf(2510, 2510))).toEqual([{ heading: "huts", attributes: { beds: "4" } }]);
  expect(await map.click(placeOf(3000, 1500))).toEqual([]);
});

test("a polygon over four tiles has no seam or outline where they meet", async () => {
  const tile = vectorTile(square("sea", -80, 4096 + 80));
  const tiles = { "1/0/0": tile, "1/0/1": tile, "1/1/1": tile, "1/1/0": tile };
  const map = await open(writeArchive(join(folder, "sea.pmtiles"), tiles));
  for (const zoom of [1, 1.37, 2.5]) {
    await map.jumpTo([0.3, 0.2], zoom);
    const colours = new Set((await map.coloursAround([0, 0], 40)).map(String));
    expect(colours.size).toBe(1);
    expect(colours).not.toContain(String(PAPER));
  }
  expect(await map.click([0, 0])).toHaveLength(1);
});

test("names, values and attribution are shown as text", async () => {
  const html = '<img src="/missing"><b>bold</b>';
  const metadata = JSON.stringify({ attribution: html, vector_layers: [{ id: html }, null] });
  const tiles = { "0/0/0": vectorTile(square(html, 1000, 3000, { [html]: html })) };
  const map = await open(writeArchive(join(folder, "<b>.pmtiles"), tiles, { metadata }));
  expect(await map.legend()).toEqual([html]);
  expect(await map.click([0, 0])).toEqual([{ heading: html, attributes: { [html]: html } }]);
  expect(await map.page.locator("#legend p").allTextContents()).toContain(html);
  expect(await map.page.locator("img, b").count()).toBe(0);
});

test("it opens on the archive's bounds within its zooms, and keeps the view in the address", async () => {
  const tiles = { "8/128/127": vectorTile(square("farm", 0, 4096)) };
  const small = await open(writeArchive(join(folder, "small.pmtiles"), tiles));
  await expect.poll(() => small.page.url(), { timeout: 30_000 }).toMatch(/#8\/0\.70\d*\/0\.70\d*$/);
  await small.jumpTo([1, 0.5], 10);
  await expect.poll(() => small.page.url(), { timeout: 30_000 }).toMatch(/#10\/0\.5\/1$/);
  await small.page.reload();
  await small.page.waitForSelector("body.started", { state: "attached" });
  await small.idle();
  expect(small.page.url()).toMatch(/#10\/0\.5\/1$/);
});

test("bounds too wide for the lowest zoom open on the archive's centre", async () => {
  const tiles = { "8/128/127": vectorTile(square("farm", 0, 4096)) };
  const path = join(folder, "wide.pmtiles");
  const map = await open(writeArchive(path, tiles, { bounds: [0, 0, 100, 60], center: [0.7, 0.7, 8] }));
  expect(await map.colourAt([0.7, 0.7])).not.toEqual(PAPER);
});

test("a raster archive is drawn, with paper where it has no tile", async () => {
  const tiles = { "1/0/0": solidPng([200, 30, 60]), "1/1/1": solidPng([10, 120, 250]) };
  const map = await open(writeArchive(join(folder, "raster.pmtiles"), tiles, { tileType: TileType.png }));
  expect(await map.colourAt([-40, 30])).toEqual([200, 30, 60]);
  expect(await map.colourAt([40, -30])).toEqual([10, 120, 250]);
  expect(await map.colourAt([40, 30])).toEqual(PAPER);
});
