import { describe, expect, it } from "vitest";
import { gbx, t, udf } from "../../client/index.js";
import { runExample } from "../support/examples.js";
import { awkwardRasters, byRasterio, saved } from "../support/raster/rasters.js";
import { onEachTier, scratchFolder, sessionOn } from "../support/spark.js";

const file = async (name: string) => gbx.rst_fromfile((await awkwardRasters())[name]);

describe("udf.raster", () => {
  onEachTier("opens both forms of tile and gives a new one, with its mask and its place", async (spark) => {
    const rasters = await awkwardRasters();
    const sum = udf([udf.raster, udf.raster], udf.raster, async (a, b) => {
      if (!a || !b) return null;
      return { ...a, bands: [Float32Array.from(a.bands[0], (value, i) => value + b.bands[1][i])] };
    });
    const [alpha, plain] = [await file("alpha"), await file("plain")];
    const rows = spark.range(1).select(() => ({
      made: sum(alpha, gbx.rst_clip(plain, gbx.rst_boundingbox(plain))),
      none: sum(alpha, gbx.rst_clip(plain, gbx.st_point(0, 0))),
    }));
    const [{ made, none }] = await rows.collect();
    expect(none).toBeNull();
    const expected = `valid(rasterio.open(given["alpha"]))[:1].astype("float32") + rasterio.open(given["plain"]).read([2])`;
    const verdict = `[share_differing(given["made"], UTM, ${expected}), rasterio.open(given["made"]).crs.to_epsg()]`;
    expect(await byRasterio(verdict, { ...rasters, made: saved(made) })).toEqual([0, 32633]);
  });

  it("works in aggregates, table functions and SQL", async () => {
    const spark = await sessionOn("lightweight");
    const rows = udf.table([udf.raster], { line: udf.raster }, function* (raster) {
      for (let top = 0; raster && top < 3; top++)
        yield { line: { ...raster, height: 1, bands: [raster.bands[0].subarray(50 * top, 50 * top + 50)] } };
    });
    const described = udf.aggregate([udf.raster], t.string, (all) =>
      all.map((one) => `${one?.bands[0].constructor.name} ${one?.height} ${one?.noData} ${one?.bands[0][49]}`).join(),
    );
    const tile = await file("empty");
    const lines = spark.range(1).lateral(() => rows(tile));
    expect(await lines.select((c) => ({ all: described(c.line) })).collect()).toEqual([
      { all: Array(3).fill("Int16Array 1 -9999 -9999").join() },
    ]);
    await spark.udf.register("described", described);
    const inSql = spark.sql("SELECT described(gbx_rst_fromfile(?)) AS one", [(await awkwardRasters()).empty]);
    expect(await inSql.collect()).toEqual([{ one: "Int16Array 37 -9999 -9999" }]);
  });

  it.each([
    [{ width: 51 }, "is 51 × 37, but band 1 has 1850 pixels"],
    [{ bands: [[1, 2]] }, "typed arrays of one type"],
    [{ bands: [new Uint8Array(1850)] }, "nodata value -9999, which Byte pixels cannot hold"],
    [{ mask: new Uint8Array(3) }, "its mask has 3 pixels"],
    [{ crs: "nowhere" }, "nowhere"],
  ])("refuses a result that is not a raster (%#)", async (changes, message) => {
    const changed = udf([udf.raster], udf.raster, (raster, values) => ({ ...raster, ...values }), { values: changes });
    const tile = await file("empty");
    const spark = await sessionOn("lightweight");
    await expect(
      spark
        .range(1)
        .select(() => ({ made: changed(tile) }))
        .collect(),
    ).rejects.toThrow(message);
  });
});

it("the example gives a raster's size, its mean and the share above that", async () => {
  const { plain } = await awkwardRasters();
  const expected = await byRasterio<number[]>(
    `[len(open(given, "rb").read()), (band := rasterio.open(given).read(1)).mean(), (band > band.mean()).mean()]`,
    plain,
  );
  const printed = runExample("raster-udfs.ts", scratchFolder(), plain).match(/[\d.]+/g);
  expect(printed?.map((text) => Number.parseFloat(text))).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});
