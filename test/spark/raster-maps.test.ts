import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TileType } from "pmtiles";
import { beforeAll, describe, expect, it } from "vitest";
import type { Session } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { withPeers } from "../support/python-peers.js";
import { type Drawing, judge, type Verdict, writeScenes } from "../support/raster/raster-scenes.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { onEachTier, runGbx, scratchFolder } from "../support/spark.js";

let folder: string;
const scene = (name: string): string => join(folder, `${name}.tif`);

beforeAll(async () => {
  folder = scratchFolder();
  await writeScenes(folder);
});

/** GDAL's warper may place a pixel a hundredth of a pixel off, and so take the neighbour of the nearest. */
function expectRight(verdict: Verdict, name: string): void {
  expect.soft(verdict.visible, name).toBeGreaterThan(500);
  expect.soft(verdict.wrong, name).toBeLessThan(0.02);
  expect.soft({ gaps: verdict.gaps, missing: verdict.missing }, name).toEqual({ gaps: 0, missing: [] });
}

const digests = new Map<string, string[]>();

/** Whichever tier comes second is held to the first. */
function expectSameOnBothTiers(key: string, verdicts: readonly Verdict[]): void {
  const own = verdicts.map(({ digest }) => digest);
  expect(own).toEqual(digests.get(key) ?? own);
  digests.set(key, own);
}

type Case = readonly [path: string, zoom: number, resampling: Drawing["resampling"]];

/** One zoom of each raster, in one query. */
async function pyramids(spark: Session, cases: readonly Case[], size: number): Promise<Drawing[]> {
  const rows = await spark
    .sql(
      `SELECT id, t.* FROM (SELECT pos AS id, col AS c FROM posexplode(from_json(:cases, 'array<array<string>>'))),
       LATERAL gbx_rst_xyzpyramid(gbx_rst_fromfile(c[0]), int(c[1]), int(c[1]), 'png', ${size}, c[2]) t`,
      { cases: JSON.stringify(cases) },
    )
    .collect();
  return cases.map(([path, , resampling], id) => ({
    path,
    resampling,
    tiles: tilesIn(rows.filter((row) => row.id === id)),
  }));
}

const tilesIn = (rows: readonly object[]): Drawing["tiles"] => rows as Drawing["tiles"];
const addresses = (tiles: Drawing["tiles"]): string[] => tiles.map(({ z, x, y }) => `${z}/${x}/${y}`);

describe("gbx_rst_xyzpyramid", () => {
  onEachTier("draws every kind of band and of grid where it belongs", async (spark) => {
    const inEurope =
      "grey grey-alpha rgb rgba masked palette int16 nan stray-nan south-up rotated northing-first".split(" ");
    const zooms = { globe: 1, "0-360": 1, "past-180": 4, "before-180": 4, fiji: 6, pole: 2, mercator: 4, disc: 2 };
    const cases = [
      ...inEurope.map((name): Case => [scene(name), 8, "near"]),
      ...Object.entries(zooms).map(([name, zoom]): Case => [scene(name), zoom, "near"]),
      ...["rgb", "int16", "nan"].map((name): Case => [scene(name), 8, "bilinear"]),
      [scene("empty"), 8, "near"] as const,
    ];
    const drawings = await pyramids(spark, cases, 128);
    const verdicts = await judge(drawings);
    for (const [index, verdict] of verdicts.slice(0, -1).entries()) expectRight(verdict, cases[index].join(" "));
    expect(verdicts.at(-1)).toMatchObject({ visible: 0, formats: ["PNG 128x128"] });
    expectSameOnBothTiers("kinds", verdicts);
    // From 160° E to 176° W, and 8° either side of the equator.
    const past = drawings.find(({ path }) => path === scene("past-180"))?.tiles ?? [];
    expect(addresses(past).sort()).toEqual(["4/0/7", "4/0/8", "4/15/7", "4/15/8"]);
  });

  onEachTier("keeps the colours and the mask of a raster that is seen from afar", async (spark) => {
    const [verdict] = await judge(await pyramids(spark, [[scene("large"), 7, "near"]], 256));
    // Each sample may be 2 pixels off, and a patch is 64 wide.
    expect(verdict.wrong).toBeLessThan(0.06);
    expect(verdict).toMatchObject({ gaps: 0, missing: [] });
    expect(verdict.visible).toBeGreaterThan(5000);
  });

  onEachTier("gives the lowest zoom first", async (spark) => {
    const tiles = await spark.sql`SELECT * FROM gbx_rst_xyzpyramid(gbx_rst_fromfile(${scene("grey")}), 0, 3)`.collect();
    expect(addresses(tilesIn(tiles))).toEqual(["0/0/0", "1/1/0", "2/2/1", "3/4/2"]);
  });

  onEachTier("refuses zooms that it cannot give", async (spark) => {
    const zooms = (min: number, max: number) =>
      spark.sql`SELECT * FROM gbx_rst_xyzpyramid(gbx_rst_fromfile(${scene("globe")}), ${min}, ${max})`.collect();
    await expect(zooms(3, 2)).rejects.toThrow("max_z must be from 3 to 20, not 2.");
    await expect(zooms(10, 10)).rejects.toThrow("globe.tif have 1048576 tiles, and the limit is 1000000.");
  });
});

describe("gbx_rst_tilexyz", () => {
  onEachTier("takes a format, a size and a stretch, and is transparent outside the raster", async (spark) => {
    const [row] = await spark.sql`
      SELECT gbx_rst_tilexyz(t, 8, 133, 85) AS plain, gbx_rst_tilexyz(t, 8, 133, 85, 'png', 100, 'near', '0, 2e3') AS given,
        gbx_rst_tilexyz(t, 8, 133, 85, 'png', 100, 'near', 'none') AS raw, gbx_rst_tilexyz(t, 8, 133, 85, 'webp') AS webp,
        gbx_rst_tilexyz(g, 11, 1071, 683, 'jpg') AS jpeg, gbx_rst_tilexyz(t, 8, 0, 0, 'JPEG') AS outside,
        gbx_rst_tilexyz(t, NULL, 0, 0) AS nothing
      FROM (SELECT gbx_rst_fromfile(${scene("int16")}) AS t, gbx_rst_fromfile(${scene("grey")}) AS g)`.collect();
    const one = (name: string, more: Partial<Drawing> = {}, address = { z: 8, x: 133, y: 85 }): Drawing => ({
      path: scene("int16"),
      resampling: "bilinear",
      tiles: tilesIn([{ ...address, bytes: row[name] }]),
      ...more,
    });
    const verdicts = await judge([
      one("plain"),
      one("given", { resampling: "near", limits: [0, 2000] }),
      one("raw", { resampling: "near", limits: [0, 255] }),
      one("webp"),
      one("jpeg", { path: scene("grey") }, { z: 11, x: 1071, y: 683 }),
      one("outside", {}, { z: 8, x: 0, y: 0 }),
    ]);
    const [webp, jpeg, outside] = verdicts.slice(3);
    for (const verdict of verdicts.slice(0, 3)) expectRight({ ...verdict, missing: [] }, verdict.formats[0]);
    expect(verdicts.flatMap(({ formats }) => formats).join()).toBe(
      "PNG 256x256,PNG 100x100,PNG 100x100,WEBP 256x256,JPEG 256x256,PNG 256x256",
    );
    // Both lose detail. Unrelated noise would differ by about 100.
    expect(webp.error).toBeLessThan(15);
    expect(jpeg.error).toBeLessThan(3);
    expect([outside.visible, row.nothing]).toEqual([0, null]);
    expectSameOnBothTiers("looks", verdicts);
  });

  onEachTier("names what is wrong", async (spark) => {
    const refusals = [
      ["grey", "2, 4, 0", "x at zoom 2 must be from 0 to 3, not 4."],
      ["grey", "0, 0, 0, 'gif'", 'format must be PNG, JPEG or WEBP, not "gif".'],
      ["grey", "0, 0, 0, 'png', 5000", "size must be from 1 to 4096, not 5000."],
      ["grey", "0, 0, 0, 'png', 8, 'near', '9,1'", 'rescale must be auto, none or a rising "min,max", not "9,1".'],
      ["nowhere", "0, 0, 0", "nowhere.tif declares no CRS, and its coordinates are not degrees."],
    ];
    for (const [name, args, words] of refusals) {
      const query = spark.sql(`SELECT gbx_rst_tilexyz(gbx_rst_fromfile(:path), ${args})`, { path: scene(name) });
      await expect(query.collect()).rejects.toThrow(words);
    }
  });
});

describe("pmtiles_gbx, reading rasters", () => {
  const read = (spark: Session, path: string, options: Record<string, string | number>) =>
    spark.read.format("pmtiles_gbx").options(options).load(path);

  onEachTier("joins scenes with one stretch and no seams, in several tasks", async (spark) => {
    const frame = read(spark, join(folder, "parts"), {
      minZoom: 8,
      maxZoom: 10,
      resampling: "near",
      tilesPerPartition: 16,
    });
    const rows = await frame.selectExpr("*", "spark_partition_id() AS task").collect();
    const verdicts = await judge([{ path: scene("joined"), resampling: "near", tiles: tilesIn(rows) }]);
    expectRight(verdicts[0], "parts");
    expectSameOnBothTiers("parts", verdicts);
    expect(new Set(addresses(tilesIn(rows))).size).toBe(rows.length);
    expect(new Set(rows.filter(({ z }) => z === 10).map(({ task }) => task)).size).toBeGreaterThan(1);
  });

  onEachTier("keeps to a box and a filter, and leaves out tiles that show nothing", async (spark) => {
    const options = { filterRegex: ".*/(past-180|empty).tif", minZoom: 4, bbox: "170,1,20,60", tileFormat: "webp" };
    const tiles = tilesIn(await read(spark, folder, options).collect());
    expect(addresses(tiles).sort()).toEqual(["4/0/7", "4/15/7"]);
    expect(Buffer.from(tiles[0].bytes ?? []).toString("latin1", 8, 12)).toBe("WEBP");
  });

  onEachTier("names a file that is no raster, and an option that is wrong", async (spark) => {
    const path = join(scratchFolder(), "it's bad.tif");
    writeFileSync(path, "not a raster");
    await expect(read(spark, path, {}).count()).rejects.toThrow(`${path} is not a raster in any format`);
    const refusals = [
      [{ pixelSelection: "last" }, 'pixelSelection must be first, not "last".'],
      [{ bbox: "1,2,3" }, 'bbox must be west,south,east,north in degrees, not "1,2,3".'],
      [{ minZoom: 3, maxZoom: 2 }, "The minimum zoom, 3, is above the maximum zoom, 2."],
      [{ maxZoom: 14 }, "has 268,435,456 tiles, and the limit is 100,000,000."],
    ] as const;
    for (const [options, words] of refusals)
      await expect(read(spark, scene("globe"), options).count()).rejects.toThrow(words);
  });
});

describe("raster archives", () => {
  onEachTier("one across 180° has its centre there, and takes no option for rasters when it is read", async (spark) => {
    const path = join(scratchFolder(), "pacific.pmtiles");
    const summary = await spark.writeRasterTiles(path, [scene("past-180"), scene("before-180")]);
    // 40° is a ninth of the world, and a pixel of 0.25° lies between those of zooms 2 and 3.
    expect(summary).toMatchObject({ bounds: [160, -8, -160, 8], minZoom: 3, maxZoom: 3, tiles: 4, rasters: 2 });
    const { header } = await openArchive(path);
    expect([header.centerLon, header.centerLat]).toEqual([180, 0]);
    const limited = spark.read.format("pmtiles_gbx").option("maxZoom", 2).load(path);
    await expect(limited.count()).rejects.toThrow("option maxZoom is for rasters");
  });

  it("gbx tiles draws a folder, at zooms that suit it", async () => {
    const path = join(scratchFolder(), "map.pmtiles");
    const { stdout, stderr } = await runGbx(["tiles", join(folder, "parts"), "-o", path, "--resampling", "near"]);
    // At 51° N a pixel of zoom 7 is 770 m, and a tile of zoom 8 is 98 km.
    expect(stdout, stderr).toMatch(/zooms 7 to 7, .*\n {2}5 rasters, .*\n {2}values stretched from \d+ to \d+\n$/);
    const archive = await openArchive(path);
    const { minLon, minLat, maxLon, maxLat, centerLon, tileType } = archive.header;
    const expected = await withPeers<number[]>(
      "import rasterio, rasterio.warp\nf = rasterio.open(given)\nprint(list(rasterio.warp.transform_bounds(f.crs, 4326, *f.bounds)))",
      scene("joined"),
    );
    for (const [side, degrees] of [minLon, minLat, maxLon, maxLat].entries())
      expect(degrees).toBeCloseTo(expected[side], 4);
    expect(centerLon).toBeCloseTo((expected[0] + expected[2]) / 2, 4);
    expect(tileType).toBe(TileType.Png);
    const [verdict] = await judge([{ path: scene("joined"), resampling: "near", tiles: [...archive.tiles()] }]);
    expectRight(verdict, "parts");
  });

  it("gbx tiles refuses what does not suit its input, and writes nothing", async () => {
    const path = join(scratchFolder(), "map.pmtiles");
    const refusals = [
      [[scene("grey"), "--no-drop"], "--no-drop is for vector data, but"],
      [["roads.shp", "--rescale", "none"], "--rescale is for rasters, but roads.shp is read as vector data."],
      [[scene("grey"), "roads.shp"], "is a raster, but roads.shp is not."],
      [[scene("empty")], "empty.tif: no valid pixel shows at zooms 7 to 7"],
    ] as const;
    for (const [args, words] of refusals) {
      const { status, stderr } = await runGbx(["tiles", ...args, "-o", path]);
      expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
    }
    expect(existsSync(path)).toBe(false);
  });
});

describeWithSampleData("real rasters as maps", () => {
  onEachTier("a scene, a palette and a pole are drawn where they belong", async (spark) => {
    const cases: Case[] = [
      [samplePath("raster/RGB.byte.tif"), 9, "bilinear"],
      [samplePath("raster/nlcd2011.tif"), 10, "near"],
      [samplePath("raster/nt_20201024_f18_nrt_s.tif"), 2, "near"],
    ];
    const verdicts = await judge(await pyramids(spark, cases, 256));
    for (const [index, verdict] of verdicts.entries()) expectRight(verdict, cases[index][0]);
    expectSameOnBothTiers("real", verdicts);
  });

  onEachTier("a NetCDF variable from 0° to 360° is drawn once it is chosen", async (spark) => {
    const path = samplePath("raster/reduced.nc");
    const reader = spark.read.format("pmtiles_gbx").options({ maxZoom: 1, resampling: "near" });
    await expect(reader.load(path).count()).rejects.toThrow("Choose a subdataset: sst, anom, err, ice.");
    const tiles = tilesIn(await reader.option("subdataset", "sst").load(path).collect());
    const [verdict] = await judge([{ path: `NETCDF:"${path}":sst`, resampling: "near", tiles }]);
    expectRight(verdict, path);
  });
});
