/** What a notebook is given to show, without the kernel. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { jupyterDisplay } from "../../client/display/notebook/kernel.js";
import { exploreArchive, F, gbx, t, udf } from "../../client/index.js";
import { launchChromium, PAPER, type Place, viewOf, watch } from "../support/browser.js";
import { openOutputs } from "../support/notebooks/outputs-page.js";
import { onEachTier, scratchFolder, sessionOn } from "../support/spark.js";
import { box, wktPolygon } from "../support/tiles.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
}, 600_000);
afterAll(() => browser.close());

async function shown(name: string, ...values: object[]) {
  const outputs = await Promise.all(values.map((value) => Reflect.get(value, jupyterDisplay).call(value)));
  const page = await openOutputs(browser, outputs, name);
  onTestFinished(page.close);
  return page;
}

const SQUARE = wktPolygon(box(10, 50, 11, 51));
const INSIDE: Place = [10.5, 50.5];

/** Two degrees by one, dark in the west and light in the east. */
const halves = udf([t.bigint], udf.raster, () => ({
  ...{ width: 200, height: 100, crs: "EPSG:4326", geoTransform: [10, 0.01, 0, 51, 0, -0.01] },
  bands: [Int16Array.from({ length: 20_000 }, (_, at) => (at % 200 < 100 ? -500 : 1500))],
}));

describe("a table", () => {
  it("has each column's type, and a few words for each value", async () => {
    const frame = (await sessionOn("lightweight")).sql(`SELECT 9007199254740993L AS n, NULL AS nothing, 0.1F AS f,
      DATE '2020-02-29' AS day, array(1, 2) AS list, repeat('é', 500) AS long, X'DEADBEEF' AS bytes,
      gbx_st_aswkb('SRID=27700;POINT Z (1 2 3)') AS n, gbx_st_aswkb('${SQUARE}') AS square`);
    const [headings, row] = await (await shown("values", frame)).table(0);
    expect(headings.slice(0, 5)).toEqual(["n\nBIGINT", "nothing\nVOID", "f\nFLOAT", "day\nDATE", "list\nARRAY<INT>"]);
    expect(row).toEqual([
      ...["9007199254740993", "NULL", "0.1", "2020-02-29", "[1,2]", `${"é".repeat(100)}…`, "0xdeadbeef"],
      ...[expect.stringMatching(/POINT Z \(1 2 3\)$/), "POLYGON ((10 50, 11 50, 11 51, 10 51, …"],
    ]);
  });

  it("fetches only its first rows, and none of a stream", async () => {
    const spark = await sessionOn("lightweight");
    const { page } = await shown("bounded", spark.range(10 ** 15), spark.readStream.format("rate").load());
    expect(await page.locator("p").allTextContents()).toEqual(["The first 10 rows, 1 column", "A stream, 2 columns"]);
  });
});

onEachTier(
  "a raster is summed up and drawn, as are its image tiles, and a damaged one spoils no table",
  async (spark, tier) => {
    const rasters = spark.range(1).select((c) => ({ tile: halves(c.id) }));
    const images = rasters.lateral((c) => gbx.rst_xyzpyramid(c.tile, 6, 7)).select("z", "x", "y", "bytes");
    const damaged = rasters.select((c) => ({
      tile: c.tile.withField("raster", F.unhex(F.lit("00"))),
    }));
    const { table, maps, page } = await shown(
      `rasters-${tier}`,
      ...[rasters, images, damaged, await rasters.explore(), await images.explore()],
    );
    expect((await table(0))[1]).toEqual(["200 × 100 pixels\n1 band of int16\nGTiff, EPSG:4326"]);
    expect((await table(1))[1][3]).toMatch(/^PNG image, /);
    expect((await table(2))[1]).toEqual(["A raster"]);
    const widths = await page.locator("img").evaluateAll((all) => all.map((img) => Reflect.get(img, "naturalWidth")));
    expect(new Set(widths)).toEqual(new Set([72, 256]));
    for (const map of maps) {
      await map.jumpTo([11, 50.5], 7);
      expect(await map.colourAt(INSIDE)).toEqual([0, 0, 0]);
      expect(Math.min(...(await map.colourAt([11.5, 50.5])))).toBeGreaterThan(250);
    }
  },
);

describe("a map", () => {
  onEachTier("puts projected geometries in their place, and says when it is a sample", async (spark, tier) => {
    // Web Mercator's metres for 10° east and 50° north.
    const points = spark.range(10 ** 15).select((c) => ({
      id: c.id,
      geom: gbx.st_point(c.id.multiply(100_000).plus(1_113_194.9), 6_446_275.8),
    }));
    const explored = await points.explore({ crs: "EPSG:3857", limit: 3, colorBy: "id" });
    expect(explored.sample).toBe("Only a sample: the first 3 features.");
    const [map] = (await shown(`sample-${tier}`, explored)).maps;
    expect(await map.frame.locator("#sample").textContent()).toBe(explored.sample);
    expect(await map.click([10, 50])).toMatchObject([{ attributes: { id: "0" } }]);
    expect(await map.colourAt([10.45, 50])).toEqual(PAPER);
  });

  it("is saved as a page that a browser opens from the disk", async () => {
    const path = join(scratchFolder(), "my map.html");
    await (await (await sessionOn("lightweight")).createDataFrame([{ wkt: SQUARE }]).explore()).save(path);
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const problems = await watch(page, "file:");
    await page.goto(pathToFileURL(path).href);
    await page.waitForSelector("body.started", { state: "attached" });
    const map = viewOf(page.mainFrame());
    await map.idle();
    expect(await map.colourAt(INSIDE)).not.toEqual(PAPER);
    expect(problems).toEqual([]);
  });

  it("is refused, with the cause, where there is nothing that it can draw", async () => {
    const spark = await sessionOn("lightweight");
    const metres = spark.createDataFrame([{ wkt: "POINT (651409 313177)" }]);
    await expect(metres.explore()).rejects.toThrow(/651409, 313177, which are not degrees. Pass its CRS/);
    await expect(metres.filter("false").explore()).rejects.toThrow(/nothing to draw/);
    await expect(metres.explore({ limit: 0 })).rejects.toThrow(/limit must be a whole number from 1/);
    await expect(metres.explore({ colourBy: "wkt" } as object)).rejects.toThrow(/colorBy/);
    await expect(spark.range(1).explore()).rejects.toThrow(/explore\(\).*geometry/);
    await expect(exploreArchive("absent.pmtiles")).rejects.toThrow(/absent\.pmtiles/);
    await expect(exploreArchive(new Uint8Array(200))).rejects.toThrow(/PMTiles/);
  });
});

it("values, names and metadata stay text, in tables and on maps", async () => {
  const markup = `</script></td>"'><img src=x onerror="console.error('ran')"><b id=made>&amp;`;
  const spark = await sessionOn("lightweight");
  const frame = spark.createDataFrame([{ [markup]: markup, wkt: SQUARE }]);
  const tiles = frame.lateral((c) => gbx.st_asmvt_pyramid(c.wkt, F.struct(c.wkt), 3, 3, markup.slice(0, 40)));
  const archive = join(scratchFolder(), "<b id=made>.pmtiles");
  await frame.write.vectorTiles(archive, {
    maxZoom: 4,
    layer: markup,
    metadata: { name: markup, attribution: markup },
  });

  const explored = [await frame.explore({ colorBy: markup }), await exploreArchive(archive)];
  const { page, table, maps } = await shown("markup", frame, tiles.select("mvt_bytes"), ...explored);
  expect(await table(0)).toMatchObject([
    [`${markup}\nSTRING`, expect.anything()],
    [markup, SQUARE],
  ]);
  expect((await table(1))[1][0]).toContain(markup.slice(0, 40));
  for (const map of maps) {
    expect(await map.click(INSIDE)).toMatchObject([{ attributes: { [markup]: markup } }]);
    expect(await map.frame.locator("#legend").textContent()).toContain(markup);
  }
  for (const each of page.frames()) expect(await each.locator("#made, img[src=x]").count()).toBe(0);
});
