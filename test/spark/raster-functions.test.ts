/** The raster functions against rasterio: on awkward files, and on the sample data and its subdatasets where that is present. */

import { readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { once } from "../../client/connect/once.js";
import { gbx, type Session } from "../../client/index.js";
import { awkwardRasters, byRasterio, sampleRasters, saved } from "../support/raster/rasters.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { onEachTier, scratchFolder, sessionOn, TIERS } from "../support/spark.js";

const known = once(async () =>
  byRasterio<Record<string, never>[]>("[facts(source) for source in sources(given)]", [
    ...Object.values(await awkwardRasters()),
    ...sampleRasters(),
  ]),
);

const label = ({ path, part }) => `${basename(path)} ${part ?? ""}`;

/** A select list over `tile` and the facts of each source, in their order. */
async function overSources(spark: Session, sources, list: string) {
  const rows = sources.map(({ expected: _, ...source }, n) => ({ n, ...source }));
  const facts = "n INT, path STRING, part STRING, column INT, row INT, x DOUBLE, y DOUBLE, shape STRING";
  const query = (tile: string, some) =>
    some.length === 0
      ? []
      : spark
          .sql(
            `SELECT n, ${list} FROM (SELECT *, ${tile} AS tile FROM
               (SELECT /*+ REPARTITION(2) */ * FROM inline(from_json(?, 'ARRAY<STRUCT<${facts}>>'))))`,
            [JSON.stringify(some)],
          )
          .collect();
  const files = await query(
    "gbx_rst_fromfile(path)",
    rows.filter(({ part }) => !part),
  );
  const parts = await query(
    "gbx_rst_getsubdataset(gbx_rst_fromfile(path), part)",
    rows.filter(({ part }) => part),
  );
  return [...files, ...parts].sort((a, b) => a.n - b.n);
}

const ARGUMENTS = {
  rastertoworld: ", column, row",
  worldtoraster: ", x, y",
  sample: ", gbx_st_point(x, y)",
  histogram: ", 4, 0.25, 128.25",
};

const measured = Object.fromEntries(
  TIERS.map((tier) => [
    tier,
    once(async () => {
      const sources = await known();
      const more = (name: string) => Object.entries(ARGUMENTS).find(([start]) => name.startsWith(start))?.[1] ?? "";
      const calls = Object.keys(sources[0].expected).map((name) => `gbx_rst_${name}(tile${more(name)}) AS \`${name}\``);
      return overSources(await sessionOn(tier), sources, calls.join(", "));
    }),
  ]),
);

/** As JSON would have it, to eleven digits. */
function plain(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value === "number") return Number.isNaN(value) ? "NaN" : Number(value.toPrecision(11)) + 0;
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    (value instanceof Map ? [...value] : Object.entries(value)).map(([key, item]) => [key, plain(item)]),
  );
}

const agrees =
  (name: string, read = (value) => value) =>
  async (_, tier) => {
    const [sources, rows] = [await known(), await measured[tier]()];
    const bySource = (value) =>
      Object.fromEntries(sources.map((source, n) => [label(source), plain(value(source, n))]));
    expect(bySource((_, n) => read(rows[n][name]))).toEqual(bySource((source) => source.expected[name]));
  };

/** The first and third corners of a rectangle that runs counter-clockwise from the south-west. */
const boundsOf = (wkb: Uint8Array) => [13, 21, 45, 53].map((at) => Buffer.from(wkb).readDoubleLE(at));

const SAME = "agrees with rasterio";
describe("gbx_rst_width", () => onEachTier(SAME, agrees("width")));
describe("gbx_rst_height", () => onEachTier(SAME, agrees("height")));
describe("gbx_rst_numbands", () => onEachTier(SAME, agrees("numbands")));
describe("gbx_rst_srid", () => onEachTier(SAME, agrees("srid")));
describe("gbx_rst_format", () => onEachTier(SAME, agrees("format")));
describe("gbx_rst_type", () => onEachTier(SAME, agrees("type")));
describe("gbx_rst_getnodata", () => onEachTier(SAME, agrees("getnodata")));
describe("gbx_rst_upperleftx", () => onEachTier(SAME, agrees("upperleftx")));
describe("gbx_rst_upperlefty", () => onEachTier(SAME, agrees("upperlefty")));
describe("gbx_rst_scalex", () => onEachTier(SAME, agrees("scalex")));
describe("gbx_rst_scaley", () => onEachTier(SAME, agrees("scaley")));
describe("gbx_rst_skewx", () => onEachTier(SAME, agrees("skewx")));
describe("gbx_rst_skewy", () => onEachTier(SAME, agrees("skewy")));
describe("gbx_rst_pixelwidth", () => onEachTier(SAME, agrees("pixelwidth")));
describe("gbx_rst_pixelheight", () => onEachTier(SAME, agrees("pixelheight")));
describe("gbx_rst_rotation", () => onEachTier(SAME, agrees("rotation")));
describe("gbx_rst_georeference", () => onEachTier(SAME, agrees("georeference")));
describe("gbx_rst_boundingbox", () => onEachTier(SAME, agrees("boundingbox", boundsOf)));
describe("gbx_rst_avg", () => onEachTier(SAME, agrees("avg")));
describe("gbx_rst_min", () => onEachTier(SAME, agrees("min")));
describe("gbx_rst_max", () => onEachTier(SAME, agrees("max")));
describe("gbx_rst_median", () => onEachTier(SAME, agrees("median")));
describe("gbx_rst_pixelcount", () => onEachTier(SAME, agrees("pixelcount")));
describe("gbx_rst_isempty", () => onEachTier(SAME, agrees("isempty")));
describe("gbx_rst_histogram", () => onEachTier(SAME, agrees("histogram")));
describe("gbx_rst_rastertoworldcoord", () => onEachTier(SAME, agrees("rastertoworldcoord")));
describe("gbx_rst_rastertoworldcoordx", () => onEachTier(SAME, agrees("rastertoworldcoordx")));
describe("gbx_rst_rastertoworldcoordy", () => onEachTier(SAME, agrees("rastertoworldcoordy")));
describe("gbx_rst_worldtorastercoord", () => onEachTier(SAME, agrees("worldtorastercoord")));
describe("gbx_rst_worldtorastercoordx", () => onEachTier(SAME, agrees("worldtorastercoordx")));
describe("gbx_rst_worldtorastercoordy", () => onEachTier(SAME, agrees("worldtorastercoordy")));
describe("gbx_rst_sample", () => onEachTier(SAME, agrees("sample")));

/** One row of a select list over an awkward file's `tile`. */
async function ofFile(spark: Session, name: string, list: string) {
  const path = (await awkwardRasters())[name] ?? name;
  return (await spark.sql(`SELECT ${list} FROM (SELECT gbx_rst_fromfile(?) AS tile)`, [path]).collect())[0];
}

describe("gbx_rst_fromfile", () => {
  onEachTier("holds the path, and names a file that is missing, unknown or cut short", async (spark) => {
    const { plain: path } = await awkwardRasters();
    expect(plain((await ofFile(spark, "plain", "tile")).tile)).toEqual({
      cellid: null,
      raster: path,
      metadata: { driver: "GTiff", extension: ".tif", size: "-1", sourcePath: path },
    });
    const [missing, text, cut] = ["missing.tif", "text.tif", "cut.tif"].map((name) => join(scratchFolder(), name));
    writeFileSync(text, "not a raster");
    writeFileSync(cut, readFileSync(path).subarray(0, 3000));
    await expect(ofFile(spark, missing, "tile")).rejects.toThrow(`${missing}: no such file`);
    await expect(ofFile(spark, text, "tile")).rejects.toThrow(`${text} is not a raster`);
    await expect(ofFile(spark, cut, "gbx_rst_avg(tile)")).rejects.toThrow(/cut.tif cannot be read .* cut short/);
  });
});

describe("gbx_rst_fromcontent", () => {
  onEachTier("keeps the bytes, and gives NULL for NULL", async (spark) => {
    const bytes = new Uint8Array(readFileSync((await awkwardRasters()).plain));
    const tile = gbx.rst_fromcontent(bytes);
    const [row] = await spark
      .range(1)
      .select(() => ({ tile, width: gbx.rst_width(tile) }))
      .collect();
    expect(row).toEqual({
      tile: {
        cellid: null,
        raster: bytes,
        metadata: new Map(Object.entries({ driver: "GTiff", extension: ".tif", size: `${bytes.length}` })),
      },
      width: 50,
    });
    const nulls =
      "gbx_rst_fromcontent(NULL) a, gbx_rst_avg(NULL) b, gbx_rst_width(named_struct('raster', binary(NULL))) c";
    expect(await spark.sql(`SELECT ${nulls}`).collect()).toEqual([{ a: null, b: null, c: null }]);
  });

  onEachTier("refuses a VRT, which would open other files", async (spark) => {
    const vrt = '<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>';
    await expect(spark.sql("SELECT gbx_rst_fromcontent(binary(?))", [vrt]).collect()).rejects.toThrow("is a VRT");
  });
});

describe("gbx_rst_tryopen", () => {
  onEachTier("is false for anything that does not open", async (spark) => {
    const list = "gbx_rst_tryopen(tile) a, gbx_rst_tryopen(binary('junk')) b, gbx_rst_tryopen(NULL) c";
    expect(await ofFile(spark, "plain", list)).toEqual({ a: true, b: false, c: false });
  });
});

describe("gbx_rst_memsize", () => {
  onEachTier("is the size of the file", async (spark) => {
    const { size } = statSync((await awkwardRasters()).nan);
    expect(await ofFile(spark, "nan", "gbx_rst_memsize(tile) size")).toEqual({ size: BigInt(size) });
  });
});

describe("gbx_rst_metadata", () => {
  onEachTier("has the file's facts and tags", async (spark) => {
    expect(plain(await ofFile(spark, "empty", "gbx_rst_metadata(tile) m"))).toEqual({
      m: {
        driver: "GTiff",
        width: "50",
        height: "37",
        count: "1",
        dtype: "int16",
        crs: "EPSG:32633",
        nodata: "-9999",
        "tag.MADE": "for a test",
        "tag.AREA_OR_POINT": "Area",
      },
    });
  });
});

describe("gbx_rst_bandmetadata", () => {
  onEachTier("has one band's tags", async (spark) => {
    const row = await ofFile(spark, "plain", "gbx_rst_bandmetadata(tile, 1) a, gbx_rst_bandmetadata(tile, 2) b");
    expect(plain(row)).toEqual({ a: { UNIT: "metre" }, b: {} });
  });
});

describe("gbx_rst_summary", () => {
  onEachTier(SAME, async (spark) => {
    const expected = await byRasterio(
      `[{"min": float(b.min()), "max": float(b.max()), "mean": b.mean(), "stdDev": b.std(), "noDataValue": math.nan, "type": "Float32"}
        for b in valid(rasterio.open(given)).astype("float64")]`,
      (await awkwardRasters()).nan,
    );
    expect(plain(JSON.parse((await ofFile(spark, "nan", "gbx_rst_summary(tile) s")).s))).toMatchObject({
      driverShortName: "GTiff",
      size: [50, 37],
      coordinateSystem: { epsg: 32633 },
      geoTransform: [500_000, 30, 0, 4_000_000, 0, -30],
      bands: plain(expected),
    });
  });
});

describe("gbx_rst_subdatasets", () => {
  onEachTier("is empty for a GeoTIFF of one image", async (spark) => {
    expect(await ofFile(spark, "plain", "gbx_rst_subdatasets(tile) s")).toEqual({ s: new Map() });
  });
});

describe("gbx_rst_getsubdataset", () => {
  onEachTier("refuses an unknown name", async (spark) => {
    await expect(ofFile(spark, "plain", "gbx_rst_getsubdataset(tile, 'sst')")).rejects.toThrow(
      'has no subdataset "sst". It has none.',
    );
  });
});

describeWithSampleData("a NetCDF file", () => {
  onEachTier("lists its variables, and points to them when pixels are asked of it", async (spark) => {
    const path = samplePath("raster/reduced.nc");
    const { s } = await ofFile(spark, path, "gbx_rst_subdatasets(tile) s");
    expect([1, 2, 3, 4].map((n) => s.get(`SUBDATASET_${n}_NAME`).split(":").pop())).toEqual([
      "sst",
      "anom",
      "err",
      "ice",
    ]);
    await expect(ofFile(spark, path, "gbx_rst_band(tile, 1)")).rejects.toThrow("Take a subdataset");
  });
});

/** Has rasterio do the same to each source, and gives the share of each tier's pixels that differ from its own. */
function judged(call: string, by: string, argument: unknown, isWanted = (_) => true) {
  const verdicts = once(async () => {
    const sources = (await known()).filter(isWanted);
    const tiles = await Promise.all(
      TIERS.map(async (tier) => overSources(await sessionOn(tier), sources, `${call} AS made`)),
    );
    const cases = sources.map((source, n) => ({
      source,
      by,
      argument,
      results: tiles.map((rows) => saved(rows[n].made)),
    }));
    return { sources, shares: await byRasterio<number[][]>("judge(given)", cases) };
  });
  return async (tier) => {
    const { sources, shares } = await verdicts();
    expect(sources.length).toBeGreaterThan(7);
    return sources
      .map((source, n) => [label(source), shares[n][TIERS.indexOf(tier)]])
      .filter(([, share]) => share !== 0);
  };
}

const isSmall = ({ expected }) => expected.width < 100;

describe("gbx_rst_clip", () => {
  const byCentres = judged("gbx_rst_clip(tile, shape)", "clipped", false);
  const touched = judged("gbx_rst_clip(tile, shape, true)", "clipped", true, isSmall);
  onEachTier(SAME, async (_, tier) => expect([...(await byCentres(tier)), ...(await touched(tier))]).toEqual([]));

  onEachTier("reprojects a geometry that has an SRID, and gives NULL for one that misses", async (spark) => {
    const box = "'POLYGON ((500040 3999010, 500500 3999010, 500500 3999950, 500040 3999950, 500040 3999010))'";
    const count = (geometry: string) => `gbx_rst_pixelcount(gbx_rst_clip(tile, ${geometry}))[0]`;
    const list = `${count(box)} own, ${count(`gbx_st_transformcrs(${box}, 4326, 32633)`)} moved, gbx_rst_clip(tile, 'POINT (0 0)') far`;
    expect(await ofFile(spark, "plain", list)).toEqual({ own: 16n * 31n, moved: 16n * 31n, far: null });
  });
});

describe("gbx_rst_transform", () => {
  const warped = judged("gbx_rst_transform(tile, 4326)", "warped", "EPSG:4326");
  onEachTier(SAME, async (_, tier) => expect(await warped(tier)).toEqual([]));

  onEachTier("refuses an unknown code", async (spark) => {
    await expect(ofFile(spark, "plain", "gbx_rst_transform(tile, 99)")).rejects.toThrow("EPSG:99");
  });
});

describe("gbx_rst_to_webmercator", () => {
  const warped = judged("gbx_rst_to_webmercator(tile, 'near')", "warped", "EPSG:3857", isSmall);
  onEachTier(SAME, async (_, tier) => expect(await warped(tier)).toEqual([]));

  onEachTier("blends by default, and refuses an unknown method", async (spark) => {
    const blended = `WarpedVRT(rasterio.open(given), crs="EPSG:3857", resampling=Resampling.bilinear).read(1, masked=True).std()`;
    const { s } = await ofFile(spark, "south-up", "gbx_rst_summary(gbx_rst_to_webmercator(tile)) s");
    expect(JSON.parse(s).bands[0].stdDev).toBeCloseTo(
      await byRasterio(blended, (await awkwardRasters())["south-up"]),
      6,
    );
    await expect(ofFile(spark, "plain", "gbx_rst_to_webmercator(tile, 'best')")).rejects.toThrow('q3, not "best"');
  });
});

/** Expects a call's tiles to be these `[bands, left, top, width, height]` of an awkward file. */
async function expectWindows(spark: Session, name: string, from: string, windows: unknown[][]) {
  const path = (await awkwardRasters())[name];
  const rows = await spark.sql(`WITH one AS (SELECT gbx_rst_fromfile(?) AS tile) ${from}`, [path]).collect();
  expect(rows).toHaveLength(windows.length);
  const cases = windows.map((argument, n) => ({
    source: { path, part: null },
    by: "window",
    argument,
    results: [saved(rows[n].made ?? rows[n])],
  }));
  expect(await byRasterio("judge(given)", cases)).toEqual(windows.map(() => [0]));
}

describe("gbx_rst_band", () => {
  onEachTier("keeps what the alpha band hid, and refuses a band that is not there", async (spark) => {
    await expectWindows(spark, "alpha", "SELECT gbx_rst_band(tile, 2) made FROM one", [[[2], 0, 0, 50, 37]]);
    await expect(ofFile(spark, "plain", "gbx_rst_band(tile, 0)")).rejects.toThrow("Bands count from 1");
  });
});

describe("gbx_rst_separatebands", () => {
  onEachTier("gives each band, in a select list", (spark) =>
    expectWindows(
      spark,
      "nan",
      "SELECT gbx_rst_separatebands(tile) made FROM one",
      [1, 2].map((band) => [[band], 0, 0, 50, 37]),
    ),
  );
});

describe("gbx_rst_retile", () => {
  onEachTier("gives windows row by row, cut short at the edges", (spark) =>
    expectWindows(spark, "masked", "SELECT t.* FROM one, LATERAL gbx_rst_retile(tile, 32, 30) t", [
      [[1], 0, 0, 32, 30],
      [[1], 32, 0, 18, 30],
      [[1], 0, 30, 32, 7],
      [[1], 32, 30, 18, 7],
    ]),
  );

  onEachTier("streams in the DSL, and refuses a size of 0", async (spark) => {
    const tile = gbx.rst_fromfile((await awkwardRasters()).plain);
    const pieces = (size: number) => spark.range(1).lateral(() => gbx.rst_retile(tile, size, size));
    expect(
      await pieces(10)
        .select((c) => ({ width: gbx.rst_width(c.raster) }))
        .collect(),
    ).toEqual(Array(20).fill({ width: 10 }));
    await expect(pieces(0).collect()).rejects.toThrow("must be at least 1");
  });
});

describe("gbx_rst_tooverlappingtiles", () => {
  onEachTier("starts a window at each step", (spark) =>
    expectWindows(spark, "rotated", "SELECT t.* FROM one, LATERAL gbx_rst_tooverlappingtiles(tile, 30, 100, 25) t", [
      [[1], 0, 0, 30, 37],
      [[1], 22, 0, 28, 37],
      [[1], 44, 0, 6, 37],
    ]),
  );
});

describe("gbx_rst_maketiles", () => {
  const large = once(() =>
    byRasterio<string>(
      `rasterio.open(given, "w", width=1000, height=601, count=1, dtype="float32", compress="deflate", transform=UTM).close() or given`,
      join(scratchFolder(), "large.tif"),
    ),
  );
  onEachTier("goes by the decoded size", async (spark) => {
    const sizes =
      "SELECT gbx_rst_width(raster) w, gbx_rst_height(raster) h FROM (SELECT gbx_rst_fromfile(?) tile), LATERAL gbx_rst_maketiles(tile, 1)";
    expect(await spark.sql(sizes, [await large()]).collect()).toEqual([301, 301, 300, 300].map((h) => ({ w: 500, h })));
  });
});

describe("a raster too large for a row", () => {
  it.each(TIERS)("is described, and refused with advice when a tile would hold it (%s)", async (tier) => {
    const path = await byRasterio<string>(
      `rasterio.open(given, "w", width=60000, height=60000, count=1, dtype="uint8", tiled=True, sparse_ok=True, transform=UTM).close() or given`,
      join(scratchFolder(), "huge.tif"),
    );
    const spark = await sessionOn(tier);
    expect(await ofFile(spark, path, "gbx_rst_width(tile) w")).toEqual({ w: 60_000 });
    await expect(ofFile(spark, path, "gbx_rst_band(tile, 1)")).rejects.toThrow(/would take 3434 MB.*gbx_rst_retile/);
  });
});
