import { readFileSync } from "node:fs";
import { describe, expect } from "vitest";
import { gbx, type Session } from "../../client/index.js";
import { withPeers } from "../support/python-peers.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { onEachTier, scratchFolder } from "../support/spark.js";

const MEASURES = ["avg", "count", "min", "max", "median", "sum", "variance", "stddev"];
const PEERS = readFileSync(new URL("../support/raster/h3_peers.py", import.meta.url), "utf8");

interface Case {
  name: string;
  path: string;
  subdataset?: string;
  resolution: number;
  /** The measures of each "band cell". */
  reduced: Record<string, Record<string, number>>;
}

interface Fixture extends Case {
  centroid: Record<string, number[]>;
  covering: Record<string, { longitudes: number; isSure: boolean; sure: number[]; possible: number[] }>;
}

interface Chip {
  cell: string;
  width: number;
  height: number;
  pixels: number[];
  isSame: boolean;
}

const python = <Result>(expression: string, given: unknown): Promise<Result> =>
  withPeers(`${PEERS}\nprint(json.dumps(${expression}))`, given);

function once<Result>(make: () => Promise<Result>): () => Promise<Result> {
  let made: Promise<Result> | undefined;
  return () => (made ??= make());
}

const fixtures = once(() =>
  python<Fixture[]>(
    `[{**case, "reduced": reduced(case, given[1]), "centroid": centroid_pixels(case), "covering": covering_pixels(case)}
      for case in write_fixtures(given[0])]`,
    [scratchFolder(), MEASURES],
  ),
);

/** The columns `name`, `resolution` and `tile`, in one task. */
function tableOf(cases: readonly Case[]): string {
  const rows = cases.map(
    ({ name, path, subdataset = "", resolution }) => `('${name}', '${path}', '${subdataset}', ${resolution})`,
  );
  const tile = cases[0].subdataset ? "gbx_rst_getsubdataset(gbx_rst_fromfile(path), part)" : "gbx_rst_fromfile(path)";
  return `(SELECT name, resolution, ${tile} AS tile
    FROM (SELECT /*+ COALESCE(1) */ * FROM VALUES ${rows} AS v(name, path, part, resolution)))`;
}

async function expectReduced(spark: Session, cases: readonly Case[], measure: string): Promise<void> {
  const rows = await spark
    .sql(`SELECT name, g.* FROM ${tableOf(cases)}, LATERAL gbx_rst_h3_rastertogrid${measure}(tile, resolution) g`)
    .collect();
  for (const { name, reduced } of cases) {
    const own = rows.filter((row) => row.name === name);
    expect(own.map((row) => `${row.band} ${row.cellID}`).sort(), name).toEqual(Object.keys(reduced).sort());
    const wrong = own.filter((row) => {
      const expected = reduced[`${row.band} ${row.cellID}`][measure];
      return !(Math.abs((row.measure as number) - expected) <= 1e-11 * Math.max(1, Math.abs(expected)));
    });
    expect(wrong, name).toEqual([]);
  }
}

const agreesOn = (measure: string) => async (spark: Session) => expectReduced(spark, await fixtures(), measure);

/** Of each fixture, as rasterio reads them. */
async function chipsOf(spark: Session, mode: string): Promise<[Fixture, Chip[]][]> {
  const cases = await fixtures();
  const rows = await spark
    .sql(`SELECT name, c.cellid, c.raster, c.metadata['RASTERX_CELL_ID'] AS tag
      FROM ${tableOf(cases)}, LATERAL gbx_rst_h3_tessellate(tile, resolution${mode}) c`)
    .collect();
  expect(rows.map((row) => row.tag)).toEqual(rows.map((row) => String(row.cellid)));
  const groups = cases.map(({ name }) => rows.filter((row) => row.name === name));
  const read = await python<Chip[][]>(
    '[read_chips({"address": path}, chips) for path, chips in given]',
    cases.map(({ path }, i) => [
      path,
      groups[i].map((row) => Buffer.from(row.raster as Uint8Array).toString("base64")),
    ]),
  );
  return cases.map((one, i) => [one, read[i].map((chip, j) => ({ ...chip, cell: String(groups[i][j].cellid) }))]);
}

function pixelsByCell(chips: readonly Chip[]): Record<string, number[]> {
  const cells: Record<string, number[]> = {};
  for (const { cell, pixels } of chips) cells[cell] = [...(cells[cell] ?? []), ...pixels].sort((a, b) => a - b);
  return cells;
}

/** Degrees of longitude to a pixel, in the rasters that go all the way round. Only they have cells in two pieces. */
const ROUND: Record<string, number> = { globe: 6, "globe-on-its-side": 6, "0-to-360": 5, "over-the-pole": 10 };

function expectCropped({ name, covering }: Fixture, chips: readonly Chip[]): void {
  const changed = chips.filter((chip) => !chip.isSame);
  expect(changed, name).toEqual([]);
  expect(new Set(chips.map((chip) => chip.cell)).size < chips.length, name).toBe(name in ROUND);
  const pixelsEastward = (chip: Chip): number => (name === "globe-on-its-side" ? chip.height : chip.width);
  const wider = chips.filter(
    (chip) => (pixelsEastward(chip) - 2) * (ROUND[name] ?? 0) > covering[chip.cell].longitudes,
  );
  expect(wider, name).toEqual([]);
}

describe("gbx_rst_h3_rastertogridavg", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("avg"));

  onEachTier("gives typed rows in the DSL, and none for NULL", async (spark) => {
    const [{ path, resolution, reduced }] = await fixtures();
    const rows = await spark
      .sql(`SELECT gbx_rst_fromfile(path) AS tile FROM VALUES ('${path}'), (NULL) AS v(path)`)
      .lateral(() => gbx.rst_h3_rastertogridavg("tile", resolution))
      .select("band", "cellID")
      .collect();
    expect(rows.map((row) => `${row.band} ${row.cellID}`).sort()).toEqual(Object.keys(reduced).sort());
    expect(typeof rows[0].cellID).toBe("bigint");
  });
});

describe("gbx_rst_h3_rastertogridcount", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("count"));

  const refused = once(async () => {
    const folder = scratchFolder();
    const files = [
      [`${folder}/vast.tif`, "EPSG:32632", [30, 0, 0, 0, -30, 6e6], 20_000],
      [`${folder}/metres.tif`, "EPSG:4326", [30, 0, 5e5, 0, -30, 6e6], 4],
    ];
    await python("[write_blank(*file) for file in given]", files);
    return folder;
  });

  onEachTier("and tessellation refuse what they cannot do, and say why", async (spark) => {
    const folder = await refused();
    for (const [call, file, rest, words] of [
      ["rastertogridcount", "vast", "16", "resolution must be from 0 to 15, not 16."],
      ["tessellate", "vast", "-1", "resolution must be from 0 to 15, not -1."],
      ["tessellate", "vast", "3, 'all'", 'mode must be covering or centroid, not "all".'],
      ["rastertogridcount", "vast", "12", "vast.tif has more than 5000000 H3 cells at resolution 12. Take a coarser"],
      ["tessellate", "vast", "15", "vast.tif has more than 1000000 H3 cells at resolution 15. Take a coarser"],
      ["rastertogridcount", "metres", "3", "metres.tif has no place on the Earth. Check its CRS."],
      ["tessellate", "metres", "3", "metres.tif has no place on the Earth. Check its CRS."],
    ]) {
      const query = `SELECT gbx_rst_h3_${call}(gbx_rst_fromfile('${folder}/${file}.tif'), ${rest})`;
      await expect(spark.sql(query).collect()).rejects.toThrow(words);
    }
  });
});

describe("gbx_rst_h3_rastertogridmin", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("min"));
});

describe("gbx_rst_h3_rastertogridmax", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("max"));
});

describe("gbx_rst_h3_rastertogridmedian", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("median"));
});

describe("gbx_rst_h3_rastertogridsum", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("sum"));
});

describe("gbx_rst_h3_rastertogridvariance", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("variance"));
});

describe("gbx_rst_h3_rastertogridstddev", () => {
  onEachTier("agrees with h3 on hard grids", agreesOn("stddev"));
});

describe("gbx_rst_h3_tessellate", () => {
  onEachTier("by centroid gives each valid pixel once, to the cell that holds its centre", async (spark) => {
    for (const [fixture, chips] of await chipsOf(spark, ", 'centroid'")) {
      expect(pixelsByCell(chips), fixture.name).toEqual(fixture.centroid);
      expectCropped(fixture, chips);
    }
  });

  onEachTier("by default gives each cell the pixels that it overlaps, even if none is valid", async (spark) => {
    for (const [fixture, chips] of await chipsOf(spark, "")) {
      const { name, covering } = fixture;
      const cells = pixelsByCell(chips);
      const missing = Object.entries(covering).filter(
        ([cell, { isSure, sure }]) => isSure && !(cell in cells && sure.every((pixel) => cells[cell].includes(pixel))),
      );
      const extra = Object.entries(cells).filter(
        ([cell, pixels]) => !(cell in covering && pixels.every((pixel) => covering[cell].possible.includes(pixel))),
      );
      expect({ missing, extra }, name).toEqual({ missing: [], extra: [] });
      expect(chips.length, name).toBeGreaterThan(0);
      expectCropped(fixture, chips);
    }
  });
});

describeWithSampleData("H3 on real rasters", () => {
  const samples = once(() =>
    python<Case[]>('[{**case, "reduced": reduced(case, ["avg"])} for case in sample_cases(*given)]', [
      samplePath("raster"),
      scratchFolder(),
      200,
    ]),
  );

  onEachTier("every file and subdataset has the cells and means that h3 gives", async (spark) => {
    const cases = await samples();
    const [files, subdatasets] = [cases.filter((one) => !one.subdataset), cases.filter((one) => one.subdataset)];
    await expectReduced(spark, files, "avg");
    await expectReduced(spark, subdatasets, "avg");
  });
});
