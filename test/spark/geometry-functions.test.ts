import { describe, expect } from "vitest";
import { once } from "../../client/connect/once.js";
import { type Column, F, gbx, type Session, t } from "../../client/index.js";
import { withPeers } from "../support/python-peers.js";
import { isBefore, onEachTier } from "../support/spark.js";
import { geometryForms } from "../support/vector/geometry-forms.js";

const hex = (bytes: Column) => F.lower(F.hex(bytes as Column<typeof t.binary>));

/** The values of some SQL expressions, from one query. */
const valuesOf = async (spark: Session, ...expressions: string[]) =>
  Object.values((await spark.sql(`SELECT ${expressions.map((sql, i) => `${sql} AS c${i}`)}`).collect())[0]);

const refusal = (spark: Session, expression: string) => expect(valuesOf(spark, expression)).rejects;

type Answers = Record<string, unknown>;

/** Random geometries, and what Shapely makes of each. It has no envelope without area, nor GeoJSON with M. */
const samples = geometryForms(150).then((forms) =>
  withPeers<Answers[]>(
    `import shapely
def answers(form):
    g = shapely.from_wkt(form["wkt"])
    is_point = g.geom_type == "Point"
    xyz = [getattr(g, a) if is_point and not g.is_empty and (a != "z" or g.has_z) else None for a in "xyz"]
    xy = shapely.get_coordinates(g)
    box = g
    if len(xy):
        (w, s), (e, n) = xy.min(0), xy.max(0)
        flat = shapely.Point(w, s) if (w, s) == (e, n) else shapely.LineString([(w, s), (e, n)])
        box = flat if w == e or s == n else shapely.box(w, s, e, n, ccw=False)
    ewkb = lambda g, srid: shapely.to_wkb(shapely.set_srid(g, srid), include_srid=True).hex()
    plain = not (" M" in form["wkt"] or " ZM" in form["wkt"] or "EMPTY" in form["wkt"])
    return dict(zip("xyz", xyz), wkt=form["wkt"], iso=form["iso"], point=form["wkt"] if is_point else None,
        ewkb=ewkb(g, 27700), envelope=ewkb(box, 27700), wgs84=ewkb(g, 4326) if plain else None,
        json=json.dumps(shapely.geometry.mapping(g)) if plain else None)
print(json.dumps([answers(form) for form in given]))`,
    forms,
  ),
);

/** Every function of one geometry, on all the samples and on NULL, in one query for each session. */
const results = once(async (spark: Session): Promise<Answers[]> => {
  const rows = [...(await samples), {}].map(({ wkt = null, point = null, json = null }) => ({ wkt, point, json }));
  return spark
    .createDataFrame(rows as never[], { wkt: t.string, point: t.string, json: t.string })
    .withColumn("tagged", gbx.st_setsrid("wkt", 27700))
    .select((c) => ({
      x: gbx.st_x(c.point),
      y: gbx.st_y(c.point),
      z: gbx.st_z(c.point),
      ewkb: hex(c.tagged),
      srid: gbx.st_srid(c.tagged),
      envelope: hex(gbx.st_envelope(c.tagged)),
      wgs84: hex(gbx.st_fromgeojson(c.json)),
      text: gbx.st_astext(c.tagged),
      json: gbx.st_asgeojson(c.tagged),
    }))
    .collect();
});

const agreesWithShapely = (key: string) => async (spark: Session) => {
  const expected = (await samples).map((sample) => sample[key]);
  expect(new Set(expected).size).toBeGreaterThan(3);
  expect((await results(spark)).map((row) => row[key])).toEqual([...expected, null]);
};

const NAN = "double('NaN')";
const text = (geometry: string) => `gbx_st_astext(${geometry})`;

/** Worked out by hand, by the function that they are about. One query runs them all. */
const BY_HAND: Record<string, [sql: string, expected: unknown][]> = {
  point: [
    ["hex(gbx_st_point(25, 17.0))", "010100000000000000000039400000000000003140"],
    [text("gbx_st_point(1.5F, -2L, 3)"), "POINT Z (1.5 -2 3)"],
    [text("gbx_st_point(1, 2, NULL)"), "POINT (1 2)"],
    [text(`gbx_st_point(${NAN}, ${NAN})`), "POINT EMPTY"],
    ["gbx_st_point(NULL, 2)", null],
  ],
  astext: [[text("'SRID=4326;multipoint m(1e21 0.10 -3,EMPTY)'"), "MULTIPOINT M ((1e+21 0.1 -3), EMPTY)"]],
  asgeojson: [
    ["gbx_st_asgeojson('POINT M (1 2.5 3)')", '{"type":"Point","coordinates":[1,2.5]}'],
    ["gbx_st_asgeojson('POLYGON EMPTY')", '{"type":"Polygon","coordinates":[]}'],
  ],
  fromgeojson: [
    [text(`gbx_st_fromgeojson('{"geometry":{"coordinates":[1,2],"type":"Point"},"type":"Feature"}')`), "POINT (1 2)"],
    [`gbx_st_fromgeojson('{"type":"Feature","properties":{},"geometry":null}')`, null],
    [
      `gbx_st_srid(gbx_st_fromgeojson('{"type":"Point","coordinates":[],"crs":{"properties":{"name":"EPSG:2263"}}}'))`,
      2263,
    ],
  ],
  envelope: [
    [text("gbx_st_envelope('LINESTRING Z (3 1 9, 0 2 9)')"), "POLYGON ((0 1, 0 2, 3 2, 3 1, 0 1))"],
    [text("gbx_st_envelope('MULTIPOINT (1 5, 1 2)')"), "LINESTRING (1 2, 1 5)"],
  ],
  srid: [
    ["gbx_st_srid('POINT (1 2)')", 0],
    ["gbx_st_srid('SRID=3857;POINT EMPTY')", 3857],
  ],
  setsrid: [
    ["gbx_st_srid(gbx_st_setsrid('SRID=1;POINT (1 2)', 'EPSG:2193'))", 2193],
    ["hex(gbx_st_setsrid('SRID=1;POINT Z (0 0 0)', '0'))", `01E9030000${"0".repeat(48)}`],
  ],
  legacyaswkb: [
    [text("gbx_st_legacyaswkb(struct(1, 0, array(array(array(30, 10))), array()))"), "POINT (30 10)"],
    [text("gbx_st_legacyaswkb(struct(2L, NULL, array(array(array(0.5, 1, 2))), NULL))"), "MULTIPOINT Z ((0.5 1 2))"],
  ],
};

const answered = once(async (spark: Session) => {
  const queries = Object.values(BY_HAND).flatMap((cases) => cases.map(([sql]) => sql));
  return new Map((await valuesOf(spark, ...queries)).map((value, i) => [queries[i], value]));
});

const asByHand = (name: string) => async (spark: Session) => {
  const values = await answered(spark);
  expect(BY_HAND[name].map(([sql]) => [sql, values.get(sql)])).toEqual(BY_HAND[name]);
};

describe("gbx_st_point", () => {
  onEachTier("takes any kind of number, and a height or none", asByHand("point"));
});

describe("gbx_st_x", () => {
  onEachTier("agrees with Shapely", agreesWithShapely("x"));
});

describe("gbx_st_y", () => {
  onEachTier("agrees with Shapely", agreesWithShapely("y"));
});

describe("gbx_st_z", () => {
  onEachTier("agrees with Shapely, and never takes M for it", agreesWithShapely("z"));
});

describe("gbx_st_astext", () => {
  onEachTier("writes the fewest digits, and no SRID", asByHand("astext"));

  onEachTier("is read by GEOS as the same geometry", async (spark) => {
    const read = await withPeers(
      'import shapely\nprint(json.dumps([w and shapely.to_wkb(shapely.from_wkt(w), flavor="iso").hex() for w in given]))',
      (await results(spark)).map((row) => row.text),
    );
    expect(read).toEqual([...(await samples).map(({ iso }) => iso), null]);
  });
});

describe("gbx_st_asgeojson", () => {
  onEachTier("leaves out a lone M, and writes empties", asByHand("asgeojson"));

  onEachTier("agrees with Shapely", async (spark) => {
    const expected = await samples;
    const parsed = (rows: Answers[]) => expected.flatMap(({ json }, i) => (json ? JSON.parse(`${rows[i].json}`) : []));
    expect(parsed(expected).length).toBeGreaterThan(20);
    expect(parsed(await results(spark))).toEqual(parsed(expected));
  });
});

describe("gbx_st_fromgeojson", () => {
  onEachTier("reads what Shapely writes, as WGS 84", agreesWithShapely("wgs84"));
  onEachTier("takes a feature, and a CRS that is named", asByHand("fromgeojson"));
});

describe("gbx_st_envelope", () => {
  onEachTier("has the bounds that Shapely finds, and keeps the SRID", agreesWithShapely("envelope"));
  onEachTier("runs clockwise, and is a line where it has no area", asByHand("envelope"));
});

describe("gbx_st_srid", () => {
  onEachTier("is 0 where there is none", asByHand("srid"));

  onEachTier("reads that of EWKB", async (spark) => {
    expect(new Set((await results(spark)).map(({ srid }) => srid))).toEqual(new Set([27700, null]));
  });
});

describe("gbx_st_setsrid", () => {
  onEachTier("writes the EWKB that GEOS does", agreesWithShapely("ewkb"));
  onEachTier("takes a code as text, and 0 gives ISO WKB", asByHand("setsrid"));
});

describe("gbx_st_legacyaswkb", () => {
  const ring = (points: string) => points.split(", ").map((point) => point.split(" ").map(Number));
  const [shell, hole, high] = ["0 0, 9 0, 9 9, 0 0", "5 1, 8 1, 8 4, 5 1", "0 0 1, 9 0 2, 9 9 3, 0 0 1"];
  const cases = [
    [1, [[[30, 10]]], [], "POINT (30 10)"],
    [1, [[[30, 10, 5]]], [[[]]], "POINT Z (30 10 5)"],
    [1, [[]], null, "POINT EMPTY"],
    [2, [ring("1 2, 3 4")], [], "MULTIPOINT ((1 2), (3 4))"],
    [3, [ring("1 2 3, 4 5")], [[ring(hole)]], "LINESTRING Z (1 2 3, 4 5 NaN)"],
    [4, [ring(shell), ring(hole)], [], `MULTILINESTRING ((${shell}), (${hole}))`],
    [5, [ring(shell).slice(0, 3)], [[ring(hole), []]], `POLYGON ((${shell}), (${hole}))`],
    [5, [ring(high)], [[]], `POLYGON Z ((${high}))`],
    [5, [], [], "POLYGON EMPTY"],
    [
      6,
      [ring(hole), ring(shell), ring(hole)],
      [null, [ring(hole)]],
      `MULTIPOLYGON (((${hole})), ((${shell}), (${hole})), ((${hole})))`,
    ],
    [7, [ring(shell)], [], `LINESTRING (${shell})`],
  ] as const;
  const lists = t.array(t.array(t.array(t.double)));
  const schema = { geom_legacy: t.struct({ type_id: t.int, srid: t.int, boundary: lists, holes: t.array(lists) }) };

  onEachTier("gives the WKB that GEOS does for each type, under Mosaic's own names", async (spark) => {
    const rows = cases.map(([type_id, boundary, holes]) => ({
      geom_legacy: { type_id, srid: 27700, boundary, holes },
    }));
    const table = spark.createDataFrame([...rows, { geom_legacy: null }] as never[], schema);
    await table.createOrReplaceTempView("legacy_table");
    const expected = await withPeers<string[]>(
      'import shapely\nprint(json.dumps([shapely.to_wkb(shapely.from_wkt(w), flavor="iso").hex() for w in given]))',
      cases.map(([, , , wkt]) => wkt),
    );
    const fromSql = spark.sql("SELECT gbx_st_legacyaswkb(geom_legacy) AS wkb FROM legacy_table;");
    const both = await fromSql.union(table.select({ wkb: gbx.st_legacyaswkb("geom_legacy") })).collect();
    const found = both.map(({ wkb }) => wkb && Buffer.from(wkb as Uint8Array).toString("hex"));
    expect(found).toEqual([...expected, null, ...expected, null]);
  });

  onEachTier("takes literals of integers and decimals", asByHand("legacyaswkb"));

  onEachTier("says where a value is wrong", (spark) =>
    refusal(spark, "gbx_st_legacyaswkb(struct(3, 0, array(array(array(1, 2), array(3, NULL))), NULL))").toThrow(
      "gbx_st_legacyaswkb: boundaries[0][1][1] is NULL, but must be a number.",
    ),
  );
});

describe("gbx_st_transformcrs", () => {
  const albers = "+proj=aea +lat_1=20 +lat_2=60 +lon_0=-96 +datum=WGS84";
  /** More UTM zones than transformations are kept, and then the first again. */
  const zones = Array.from({ length: 131 }, (_, i) => [
    `${32601 + (i % 60)}`,
    `${[4326, 3857, 3395][Math.floor((i % 130) / 60)]}`,
  ]);
  const expected = withPeers<{ wkt: string; source: string; target: string; xy: number[]; srid: number }[]>(
    `import pyproj
def case(source, target, x, y, srid, prefix="", stated=None):
    xy = pyproj.Transformer.from_crs(source, target, always_xy=True).transform(x, y)
    return dict(wkt=f"{prefix}POINT ZM ({x} {y} 12 34)", source=stated or source, target=target, xy=xy, srid=srid)
print(json.dumps([
    case("27700", "EPSG:4326", 530000, 180000, 4326),
    case("4326", "2193", 174.78, -41.29, 2193, "SRID=4326;", "27700"),
    case("4326", pyproj.CRS(2263).to_wkt(), -73.99, 40.75, 2263),
    case("4326", given["albers"], -87.63, 41.88, 0),
    case(given["albers"], "4326", 650000, 4400000, 4326),
    *(case(source, target, 400000, 5000000, int(target)) for source, target in given["zones"]),
]))`,
    { albers, zones },
  );

  onEachTier("agrees with pyproj, from and to each row's own CRS, and keeps Z and M", async (spark) => {
    const cases = await expected;
    const inputs = cases.map(({ wkt, source, target }) => ({ wkt, source, target }));
    const rows = await spark
      .createDataFrame(inputs, { wkt: t.string, source: t.string, target: t.string })
      .coalesce(1)
      .select((c) => ({ moved: gbx.st_transformcrs(c.wkt, c.target, c.source) }))
      .select({ text: gbx.st_astext("moved"), srid: gbx.st_srid("moved") })
      .collect();
    expect(rows.map(({ text, srid }) => [srid, ...`${text}`.slice(10, -1).split(" ").map(Number)])).toEqual(
      cases.map(({ xy, srid }) => [srid, ...xy.map((value) => expect.closeTo(value, 7)), 12, 34]),
    );
  });

  onEachTier("moves every part, and takes Spark's own GEOMETRY", async (spark) => {
    const moved = (geometry: string) => text(`gbx_st_transformcrs(${geometry}, '+proj=longlat +datum=WGS84 +pm=-1')`);
    const native = "st_geomfromwkb(gbx_st_point(-1, 5), 4326)";
    const [parts, point] = await valuesOf(
      spark,
      moved("'SRID=4326;GEOMETRYCOLLECTION (POINT EMPTY, MULTILINESTRING ((0 0, 1 1), (2 2, 3 3)))'"),
      moved(isBefore(spark, "4.2") ? "'SRID=4326;POINT (-1 5)'" : native),
    );
    const rounded = (wkt: unknown) => `${wkt}`.replace(/-?\d[\d.e-]*/g, (number) => `${+Number(number).toFixed(9)}`);
    expect(rounded(parts)).toBe("GEOMETRYCOLLECTION (POINT EMPTY, MULTILINESTRING ((1 0, 2 1), (3 2, 4 3)))");
    expect(rounded(point)).toBe("POINT (0 5)");
  });

  for (const [args, message] of [
    ["'POINT (1 2)', 99999, 4326", "the CRS 99999 is not known."],
    ["'POINT (1 2)', 4978, 4326", "the CRS 4978 is geocentric."],
    ["'POINT (1 95)', 3857, 4326", "x = 1, y = 95 cannot be moved from 4326 to 3857."],
  ]) {
    onEachTier(`refuses (${args})`, (spark) =>
      refusal(spark, `gbx_st_transformcrs(${args})`).toThrow(`gbx_st_transformcrs: ${message}`),
    );
  }
});
