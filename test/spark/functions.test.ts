import { PbfReader } from "pbf";
import { describe, expect } from "vitest";
import { ExecutionError, F, gbx, t } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { isBefore, onEachTier } from "../support/spark.js";
import { areaOf, box, decode, decodeArchive, wktPolygon } from "../support/tiles.js";
import { geometryForms } from "../support/vector/geometry-forms.js";

/** POINT (25 17) as little-endian WKB, and as big-endian EWKB with a Z and SRID 4326. */
const WKB = "X'010100000000000000000039400000000000003140'";
const EWKB = "X'00a0000001000010e6403900000000000040310000000000003ff0000000000000'";

const only = async (frame) => Object.values((await frame.collect())[0])[0] as Uint8Array;

const addresses = (rows) => rows.map(({ z, x, y }) => `${z}/${x}/${y}`);

describe("gbx_st_asmvt", () => {
  onEachTier("gives the commands of the specification's examples", async (spark) => {
    const examples = [
      ["POINT (25 17)", [9, 50, 34]],
      ["MULTIPOINT (5 7, 3 2)", [17, 10, 14, 3, 9]],
      ["MULTILINESTRING ((2 2, 2 10, 10 10), (1 1, 3 5))", [9, 4, 4, 18, 0, 16, 16, 0, 9, 17, 17, 10, 4, 8]],
      ["POLYGON ((3 6, 8 12, 20 34, 3 6))", [9, 6, 12, 18, 10, 12, 24, 44, 15]],
    ] as const;
    for (const [wkt, commands] of examples) {
      const tile = await only(spark.sql("SELECT gbx_st_asmvt(:wkt, NULL)", { wkt }));
      expect([...tile.subarray(-commands.length - 2)]).toEqual([0x22, commands.length, ...commands]);
    }
  });

  onEachTier("makes a tile of each group, beside ordinary aggregates", async (spark) => {
    const frame = spark.sql("SELECT id % 2 AS side, concat('POINT (', id, ' 0.6)') AS geom, id FROM range(5)");
    await frame.createOrReplaceTempView("dots");
    const fromSql = spark.sql(
      "SELECT side, count(*) AS n, gbx_st_asmvt(geom, struct(id), 'dots') AS mvt FROM dots GROUP BY side",
    );
    const fromDsl = frame
      .groupBy("side")
      .agg((c) => ({ n: F.count(), mvt: gbx.st_asmvt("geom", F.struct(c.id), "dots") }));
    for (const result of [fromSql, fromDsl]) {
      const [even, odd] = await result.orderBy("side").collect();
      expect([even.n, odd.n]).toEqual([3n, 2n]);
      expect(
        decode(odd.mvt)
          .map(({ layer, extent, paths, properties }) => [layer, extent, paths, properties.id])
          .sort(),
      ).toEqual([
        ["dots", 4096, [[[1, 1]]], 1],
        ["dots", 4096, [[[3, 1]]], 3],
      ]);
    }
  });

  onEachTier("keeps each attribute's type", async (spark) => {
    const tile = await only(
      spark.sql(`SELECT gbx_st_asmvt(${WKB}, named_struct('text', 'é"', 'neg', -5, 'whole', 2D, 'float', 0.5F, 'no', false,
        'nan', double('NaN'), 'none', NULL, 'decimal', 1.50, 'day', DATE'2020-02-29', 'at', TIMESTAMP'2020-01-01 12:00:00.25+01:00',
        'twice', TIMESTAMP'2020-11-01 06:30:00Z', 'wall', TIMESTAMP_NTZ'2020-03-08 02:30:00.000001',
        'bytes', X'00ff', 'list', array(9007199254740993L, NULL), 'nested', named_struct('a', map('k', 1.5D), 's', 'x"')))`),
    );
    expect(decode(tile)[0].properties).toEqual({
      text: 'é"',
      neg: -5,
      whole: 2,
      float: 0.5,
      no: false,
      decimal: "1.50",
      day: "2020-02-29",
      at: "2020-01-01T11:00:00.25Z",
      twice: "2020-11-01T06:30:00Z",
      wall: "2020-03-08T02:30:00.000001",
      bytes: "00ff",
      list: "[9007199254740993,null]",
      nested: '{"a":{"k":1.5},"s":"x\\""}',
    });
    // 2 stays a double: field 3, then its eight bytes.
    expect(Buffer.from(tile).toString("hex")).toContain("190000000000000040");
  });

  onEachTier("keeps all 19 digits of an integer, even beside a NULL", async (spark) => {
    const tile = await only(
      spark.sql(
        `SELECT gbx_st_asmvt(${WKB}, struct(n)) FROM VALUES (9223372036854775807L), (NULL), (-9223372036854775807L) AS t(n)`,
      ),
    );
    const values: string[] = [];
    const readLayer = (field, _, layer) => field === 4 && values.push(Buffer.from(layer.readBytes()).toString("hex"));
    new PbfReader(tile).readFields((_, __, pbf) => pbf.readMessage(readLayer, null), null);
    expect(values.sort()).toEqual(["2081808080808080808001", "20ffffffffffffffff7f"]);
  });

  onEachTier("winds rings as MVT asks, whichever way they came", async (spark) => {
    const wkt = wktPolygon(box(0, 0, 10, 10).toReversed(), box(2, 2, 4, 4));
    expect(decode(await only(spark.sql("SELECT gbx_st_asmvt(?, NULL)", [wkt])))[0].paths.map(areaOf)).toEqual([
      100, -4,
    ]);
  });

  onEachTier("skips NULL and empty geometries, and gives NULL for nothing", async (spark) => {
    const from = "FROM VALUES (1, 'POINT EMPTY'), (1, NULL), (2, 'POINT (1 1)'), (2, NULL) AS t(k, g)";
    const rows = await spark.sql(`SELECT gbx_st_asmvt(g, struct(k), NULL) ${from} GROUP BY k ORDER BY k`).collect();
    expect(
      rows
        .map((row) => row["gbx_st_asmvt(g, struct(k), NULL)"])
        .map((tile) => tile && decode(tile).map(({ layer }) => layer)),
    ).toEqual([null, ["layer"]]);
    expect(await only(spark.sql(`SELECT gbx_st_asmvt(g, NULL) FILTER (WHERE k > 2) ${from}`))).toBeNull();
  });
});

describe("gbx_st_asmvt_pyramid", () => {
  onEachTier("puts 51.5° N where Mercator does, in every encoding of a geometry", async (spark) => {
    const london = await spark
      .sql("SELECT * FROM gbx_st_asmvt_pyramid('SRID=4326;POINT (0 51.5)', NULL, 0, 0)")
      .collect();
    expect(decode(london[0].mvt_bytes as Uint8Array)[0].paths).toEqual([[[2048, 1362]]]);
    const native = isBefore(spark, "4.2") ? [] : [`st_geomfromwkb(${WKB})`];
    for (const geometry of [WKB, EWKB, "'point z (25 17 1)'", ...native]) {
      const [row] = await spark
        .sql(`SELECT * FROM gbx_st_asmvt_pyramid(${geometry}, NULL, 0, 0, 'dot', 256)`)
        .collect();
      expect(decode(row.mvt_bytes as Uint8Array)).toMatchObject([{ layer: "dot", extent: 256, paths: [[[146, 116]]] }]);
    }
  });

  onEachTier("gives the same rows in the DSL and in each form of SQL", async (spark) => {
    const features = spark.sql(
      "SELECT * FROM VALUES ('a', 'LINESTRING (-10 10, 100 10)'), ('b', NULL), ('c', 'POINT EMPTY') AS t(name, geom)",
    );
    await features.createOrReplaceTempView("features");
    const call = "gbx_st_asmvt_pyramid(geom, struct(name), 1, 2, 'roads')";
    const frames = [
      features.lateral((c) => gbx.st_asmvt_pyramid(c.geom, F.struct("name"), 1, 2, "roads")).drop("name", "geom"),
      spark.sql(`SELECT t.* FROM features, LATERAL ${call} t`),
      spark.sql(`SELECT tile.* FROM (SELECT ${call} FROM features)`),
      spark.sql(`SELECT p.* FROM (SELECT explode(${call}) AS p FROM features)`),
      spark.sql(`SELECT p.* FROM features LATERAL VIEW ${call} v AS p`),
      spark.sql(`SELECT v.* FROM features LATERAL VIEW ${call} v AS z, x, y, mvt_bytes`),
      features.selectExpr(`inline(${call})`),
    ];
    for (const frame of frames) {
      expect(await frame.schema()).toEqual({ z: t.int, x: t.int, y: t.int, mvt_bytes: t.binary });
      const rows = await frame.collect();
      expect(addresses(rows)).toEqual(["1/0/0", "1/1/0", "2/1/1", "2/2/1", "2/3/1"]);
      expect(decode(rows[3].mvt_bytes)).toMatchObject([
        {
          layer: "roads",
          properties: { name: "a" },
          paths: [
            [
              [0, 3639],
              [4096, 3639],
            ],
          ],
        },
      ]);
    }
  });

  onEachTier("reaches into a neighbouring tile only with a buffer", async (spark) => {
    const tiles = async (buffer?: number) =>
      addresses(
        await spark
          .range(1)
          .lateral(gbx.st_asmvt_pyramid(F.lit("POINT (1 40)"), null, 1, 1, undefined, undefined, buffer))
          .collect(),
      );
    expect([await tiles(), await tiles(64)]).toEqual([["1/1/0"], ["1/0/0", "1/1/0"]]);
  });

  onEachTier("streams many rows, each beside its row's other columns exactly as they were", async (spark) => {
    const tiles = spark
      .sql(`SELECT IF(id = 0, NULL, 9007199254740992L + id) AS big, map(id, array(id)) AS map, repeat('.', 300) AS x, repeat('.', 300) AS wide,
        '${wktPolygon(box(-180, -90, 180, 90))}' AS geom FROM range(2)`)
      .lateral(gbx.st_asmvt_pyramid("geom", null, 8, 8));
    const groups = tiles
      .groupBy({ big: F.col("big"), item: F.expr("map[1][0]") })
      .agg({ n: F.count("wide"), x: F.max("x") });
    expect(await groups.orderBy("big").collect()).toEqual([
      { big: null, item: null, n: 65536n, x: 255 },
      { big: 9007199254740993n, item: 1n, n: 65536n, x: 255 },
    ]);
  });

  for (const [args, message] of [
    ["'POINT (1 1)', NULL, 3, 21", "needs 0 <= min_z <= max_z <= 20, but min_z is 3 and max_z is 21."],
    ["'POINT (1 1)', NULL, 0, 1, 'a', 0", "extent is 0, but must be from 1 to 1048576."],
    ["'POINT (1 1)', 7, 0, 1", "argument attrs: expected a STRUCT, not an integer."],
    ["'POINT (1 1)', NULL, 0.5, 1", "argument min_z: expected an integer, not a DECIMAL."],
    ["X'0101', NULL, 0, 1", "argument geom: "],
    ["'POINT (530000 180000)', NULL, 0, 1", "coordinates reach x = 530000, y = 180000"],
    [`'${wktPolygon(box(-100, -60, 100, 60))}', NULL, 0, 20`, "a feature meets more than 1,000,000 tiles."],
  ]) {
    onEachTier(`refuses (${args.slice(0, 40)})`, async (spark) => {
      const error = await spark
        .sql(`SELECT * FROM gbx_st_asmvt_pyramid(${args})`)
        .collect()
        .catch((thrown) => thrown);
      expect(error).toBeInstanceOf(ExecutionError);
      expect(error.message).toContain(`gbx_st_asmvt_pyramid: ${message}`);
      expect(error.message).not.toContain("\n");
    });
  }
});

describe("gbx_pmtiles_agg", () => {
  onEachTier("merges the pyramid's tiles, whatever their order, and derives the metadata", async (spark) => {
    const archive = (order: string) =>
      only(
        spark.sql(`SELECT gbx_pmtiles_agg(mvt_bytes, z, x, y, '{"name": "two", "n": 12345678901234567890}') FROM (
          SELECT t.* FROM VALUES ('POINT (10 50)', 'a', 1), ('POINT (-10 50)', 'b', 2) AS f(geom, name, rank),
          LATERAL gbx_st_asmvt_pyramid(geom, struct(name, rank), 0, 1, 'dots', 512) t ORDER BY mvt_bytes ${order} LIMIT 9)`),
      );
    const bytes = await archive("ASC");
    expect(await archive("DESC")).toEqual(bytes);
    const { header, metadata } = await openArchive(bytes);
    expect(header).toMatchObject({ tileType: 1, tileCompression: 1, minZoom: 0, maxZoom: 1, numAddressedTiles: 3 });
    expect(metadata).toMatchObject({
      name: "two",
      vector_layers: [{ id: "dots", minzoom: 0, maxzoom: 1, fields: { name: "String", rank: "Number" } }],
    });
    expect((await decodeArchive(bytes)).get("0/0/0")).toMatchObject([
      { extent: 512, properties: { name: "a", rank: 1 }, paths: [[[270, 174]]] },
      { extent: 512, properties: { name: "b", rank: 2 }, paths: [[[242, 174]]] },
    ]);
  });

  onEachTier("stores equal images once, at BIGINT addresses, skipping NULLs", async (spark) => {
    const tiles = spark.sql(
      "SELECT IF(id = 0, NULL, X'89504E470D0A1A0A') AS bytes, 20L AS z, id AS x, 1048575L AS y FROM range(4)",
    );
    const archive = await openArchive(await only(tiles.agg({ archive: gbx.pmtiles_agg("bytes", "z", "x", "y") })));
    expect(archive.header).toMatchObject({ tileType: 2, numAddressedTiles: 3, numTileContents: 1 });
    expect(await archive.getZxy(20, 3, 1048575)).toEqual(Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10));
    expect(await only(tiles.filter("x = 0").agg({ archive: gbx.pmtiles_agg("bytes", "z", "x", "y") }))).toBeNull();
  });

  for (const [call, message] of [
    ["X'01', 2, 4, 0", "x is 4, but at zoom 2 must be a whole number from 0 to 3."],
    ["X'01', 32, 0, 0", "z is 32, but must be a whole number from 0 to 31."],
    ["X'01', 1, CAST(id AS INT), 0, '[]'", "the metadata must be a JSON object"],
    ["X'01', 0, 0, 0", "tile 0/0/0: it comes more than once, and one copy is not a vector tile"],
  ]) {
    onEachTier(`refuses (${call})`, async (spark) => {
      await expect(spark.sql(`SELECT gbx_pmtiles_agg(${call}) FROM range(2)`).collect()).rejects.toThrow(
        `gbx_pmtiles_agg: ${message}`,
      );
    });
  }
});

onEachTier("functions are registered under their own names, for SQL that the client cannot see into", async (spark) => {
  await spark.register();
  const hidden = (sql: string) => spark.sql("EXECUTE IMMEDIATE :sql", { sql });
  const direct = (name: string, args: string) => `IDENTIFIER('gbx_' || '${name}')(${args})`;
  expect(await spark.sql("SHOW USER FUNCTIONS LIKE 'gbx_st_asmvt_pyramid'").count()).toBe(1);
  if (isBefore(spark, "4.1")) return;
  expect(
    await hidden("SELECT t.* FROM range(2), LATERAL gbx_st_asmvt_pyramid('POINT (1 1)', struct(id), 0, 2) t").count(),
  ).toBe(6);
  expect(
    decode(await only(spark.sql(`SELECT ${direct("st_asmvt", "'POINT (1 1)', struct(id)")} FROM range(3)`))).length,
  ).toBe(3);
});

describe("gbx_st_aswkb", () => {
  onEachTier("gives ISO WKB for each way of writing a geometry", async (spark) => {
    const forms = [EWKB, "'SRID=4326;POINT (25 17 1)'", WKB, "'point empty'", "CAST(NULL AS STRING)"];
    const [row] = await spark.sql(`SELECT ${forms.map((form, i) => `hex(gbx_st_aswkb(${form})) AS c${i}`)}`).collect();
    // Written by GEOS.
    const pointZ = "01E903000000000000000039400000000000003140000000000000F03F";
    const empty = "0101000000000000000000F87F000000000000F87F";
    expect(Object.values(row)).toEqual([pointZ, pointZ, WKB.slice(2, -1), empty, null]);
    await expect(spark.sql("SELECT gbx_st_aswkb('POINT (1)')").collect()).rejects.toThrow(
      'gbx_st_aswkb: argument geom: WKT has ")" at character 9',
    );
  });

  onEachTier("agrees with GEOS on every type, dimension and byte order", async (spark) => {
    const samples = await geometryForms(200);
    const rows = samples.map(({ wkt, binary }, i) => ({ wkt, wkb: Buffer.from(binary[i % binary.length][0], "hex") }));
    const result = await spark
      .createDataFrame(rows, { wkt: t.string, wkb: t.binary })
      .select((c) => ({ text: F.hex(gbx.st_aswkb(c.wkt)), bytes: F.hex(gbx.st_aswkb(c.wkb)) }))
      .collect();
    expect(result).toEqual(samples.map(({ iso }) => ({ text: iso.toUpperCase(), bytes: iso.toUpperCase() })));
  });
});
