import { appendFileSync, rmSync } from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { listProbes } from "../../../udf-runtime/vector/vector-source.js";
import { collection, feature, numberedFeatures, point, upTo } from "./fixtures.js";
import { optionsFor, plan, read, readPlanned, refusal, type Settings, scratch } from "./reading.js";

const { write } = scratch();
const readText = (text: string | Uint8Array, settings?: Settings) =>
  read("geojson", write("a.geojson", text), settings);

const objects = ["Zürich", "東京 🗼"].map((name, i) => ({
  type: "Feature",
  properties: { name },
  geometry: point(i, 2),
}));
const lines = objects.map((object) => JSON.stringify(object));
const clean = collection(lines);
const wgs84 = { geom_0_srid: "4326", geom_0_srid_proj: "+proj=longlat +datum=WGS84 +no_defs" };
const cleanRows = [
  { name: "Zürich", geom_0: "POINT (0 2)", ...wgs84 },
  { name: "東京 🗼", geom_0: "POINT (1 2)", ...wgs84 },
];
const crsNamed = (name: string) => `"crs":{"type":"name","properties":{"name":"${name}"}}`;

describe("layouts", () => {
  const sortedKeys = ["coordinates", "features", "geometry", "name", "properties", "type"];
  const forms: Record<string, string | Uint8Array> = {
    "a collection": clean,
    "a byte-order mark": `\ufeff${clean}`,
    "indentation and CRLF": JSON.stringify(JSON.parse(clean), null, "\t").replaceAll("\n", "\r\n"),
    "types last": JSON.stringify(JSON.parse(clean), sortedKeys),
    "members around the features": `{"properties":{"x":1},"id":1,"features":[${lines}],"bbox":[0,2,1,2],"x":{"features":[1]}}`,
    "escaped names": clean.replaceAll('"type"', '"\\u0074ype"').replaceAll('"name"', '"n\\u0061me"'),
    "one feature a line": `${lines.join("\r\n\r\n")}\n`,
    "record separators": lines.map((line) => `\x1e${line}\n`).join(""),
    "indented features in a row": objects.map((object) => JSON.stringify(object, null, 2)).join(""),
    "collections in a row": lines.map((line) => `\ufeff${collection([])}${collection([line])}`).join("\n"),
    "a bare list": `[${lines}]`,
    "the default crs": collection(lines, `${crsNamed("urn:ogc:def:crs:OGC:1.3:CRS84")},`),
    "UTF-16LE with a mark": iconv.encode(clean, "utf16le", { addBOM: true }),
    "UTF-16BE with a mark": iconv.encode(clean, "utf16be", { addBOM: true }),
    "UTF-16LE with no mark": iconv.encode(clean, "utf16le"),
    "UTF-32": iconv.encode(clean, "utf32le", { addBOM: true }),
  };

  it.each(Object.keys(forms))("gives the clean rows for %s, under both format names", async (form) => {
    const file = write("form.json", forms[form]);
    expect((await read("geojson", file)).rows).toEqual(cleanRows);
    expect((await read("geojsonl", file, { splitBytes: 1 })).rows).toEqual(cleanRows);
  });

  it("reads a lone feature and a lone geometry", async () => {
    expect((await readText(lines[0])).rows).toEqual([cleanRows[0]]);
    expect((await readText('{"coordinates":[0,2],"type":"Point"}')).rows).toEqual([
      { geom_0: "POINT (0 2)", ...wgs84 },
    ]);
  });

  it("holds a file to the layout that multi names", async () => {
    expect((await readText(clean, { multi: false })).rows).toEqual(cleanRows);
    expect((await readText(lines.join("\n"), { multi: true })).rows).toEqual(cleanRows);
    expect(await refusal(readText(clean, { multi: true }))).toContain("a collection starts here, but multi is true");
    expect(await refusal(readText(lines.join("\n"), { multi: false }))).toContain("line 2, column 1: a second value");
  });

  it("takes an empty file for a sequence of no features, but not for a collection", async () => {
    expect((await read("geojsonl", write("empty.geojsonl", ""))).rows).toEqual([]);
    expect((await readText(collection([]))).rows).toEqual([]);
    expect(await refusal(readText(" \n"))).toContain("the file is empty");
  });

  it("reads a legacy code page once it is named", async () => {
    const latin = Buffer.from(lines[0], "latin1");
    expect(await refusal(readText(latin))).toMatch(/line 1, column 42: the text is not UTF-8.*encoding option/);
    expect((await readText(latin, { encoding: "windows-1252" })).rows).toEqual([cleanRows[0]]);
  });
});

describe("the crs member", () => {
  const british = { geom_0_srid: "27700", geom_0_srid_proj: "+init=epsg:27700" };

  it.each([
    `{"features":[${lines}],${crsNamed("urn:ogc:def:crs:EPSG::27700")}}`,
    collection(lines, '"crs":{"type":"EPSG","properties":{"code":27700}},'),
    lines.join("\n").replaceAll('"coordinates"', `${crsNamed("EPSG:27700")},"coordinates"`),
  ])("holds for every row, wherever it stands (%#)", async (text) => {
    expect((await readText(text, { splitBytes: 1 })).rows).toMatchObject([british, british]);
  });

  it("must not differ within a file", async () => {
    const text = [4326, 3857].map((code) => feature("{}", "null", `${crsNamed(`EPSG:${code}`)},`)).join("\n");
    expect(await refusal(readText(text))).toMatch(/line 2, .*differs from an earlier one/);
  });
});

describe("geometry", () => {
  const geometryOf = async (text: string) => (await readText(feature("null", text))).rows[0].geom_0;

  it.each([
    ["Point", "[1e2, -0.5]", "POINT (100 -0.5)"],
    ["point", "[1,2,3]", "POINT Z (1 2 3)"],
    ["Point", "[1,2,null]", "POINT (1 2)"],
    ["Point", "[1,2,3,4]", "POINT ZM (1 2 3 4)"],
    ["Point", "[]", "POINT EMPTY"],
    ["LineString", "[[1,2],[3,4,5]]", "LINESTRING Z (1 2 0, 3 4 5)"],
    ["MultiPoint", "[[1,2],[3,4]]", "MULTIPOINT ((1 2), (3 4))"],
    ["MultiLineString", "[[[1,2],[3,4]],[]]", "MULTILINESTRING ((1 2, 3 4), EMPTY)"],
    ["Polygon", "[[[0,0],[1,0],[1,1]]]", "POLYGON ((0 0, 1 0, 1 1, 0 0))"],
    ["Polygon", "[[]]", "POLYGON EMPTY"],
    ["MultiPolygon", "[[[[0,0],[1,0],[1,1],[0,0]]]]", "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)))"],
  ])("reads a %s of %s", async (type, coordinates, wkt) => {
    expect(await geometryOf(`{"type":"${type}","coordinates":${coordinates}}`)).toBe(wkt);
  });

  it("gives all of a collection the same dimensions", async () => {
    const inner = { type: "GeometryCollection", geometries: [point(3, 4, 5)] };
    expect(await geometryOf(JSON.stringify({ type: "GeometryCollection", geometries: [point(1, 2), inner] }))).toBe(
      "GEOMETRYCOLLECTION Z (POINT Z (1 2 0), GEOMETRYCOLLECTION Z (POINT Z (3 4 5)))",
    );
  });

  it("writes little-endian ISO WKB, and NULL for null", async () => {
    const features = [point(1, 2, 3), null, point(1, 2)].map((geometry) => feature("[]", JSON.stringify(geometry)));
    const oneTwo = "000000000000f03f0000000000000040";
    expect((await readText(collection(features), { asWKB: true })).column("geom_0")).toEqual([
      `01e9030000${oneTwo}0000000000000840`,
      null,
      `0101000000${oneTwo}`,
    ]);
  });
});

describe("large files", () => {
  const count = 90_000;
  const many = numberedFeatures(count);

  it("makes even splits of one collection", async () => {
    const table = await readText(collection(many));
    const sizes = table.plan.splits.map((split) => split.bytes);
    expect(sizes).toHaveLength(16);
    expect(Math.max(...sizes) / Math.min(...sizes)).toBeLessThan(1.01);
    expect(table.column("n")).toEqual(upTo(count));
  });

  it("inspects a sequence in parts, even where features span lines", async () => {
    const text = [...many, feature('{"n":0.5,"late":true}')].join("\n").replaceAll(',"', ',\n"');
    const file = write("many.ndjson", text);
    const probes = await listProbes("geojsonl", [file], optionsFor({}));
    expect(probes).toHaveLength(2);
    expect(probes[0].scanBytes + probes[1].scanBytes).toBe(text.length);
    const table = await read("geojsonl", file);
    expect(table.schema).toEqual(["n DOUBLE", "late BOOLEAN"]);
    expect(table.column("n")).toEqual([...upTo(count), 0.5]);
  });

  it("streams UTF-16", async () => {
    const table = await readText(Buffer.from(collection(many), "utf16le"));
    expect(table.plan.splits).toHaveLength(4);
    expect(table.column("n")).toEqual(upTo(count));
  });

  it.each(["utf16le", "utf16be"] as const)("keeps surrogate pairs whole all through %s", async (encoding) => {
    const name = "🗼a".repeat(200_000);
    expect((await readText(iconv.encode(feature(`{"name":"${name}"}`), encoding))).column("name")).toEqual([name]);
  });

  it("reads the same wherever in a feature a megabyte ends", async () => {
    const last = feature('{"a":"é\\u00e9🗼","b":-Infinity,"c":1.5e3}', JSON.stringify(point(1e-7, 2)), '"crs":null,');
    const tail = `${collection([])}${collection([last])}`;
    for (let inside = 0; inside <= Buffer.byteLength(tail); inside++) {
      const { rows } = await readText(" ".repeat(2 ** 20 - inside) + tail);
      expect(rows).toEqual([{ a: "éé🗼", b: -Infinity, c: 1500, geom_0: "POINT (1e-7 2)", ...wgs84 }]);
    }
  });

  it("ends a batch near 8 MB, and reads features of several megabytes", async () => {
    const line = JSON.stringify({ type: "LineString", coordinates: upTo(200_000).map((i) => [i, i]) });
    const table = await readText(collection(upTo(5).map(() => feature("{}", line))), { asWKB: true, splitBytes: 1e9 });
    expect(table.batchSizes).toEqual([3, 2]);
    expect(table.plan.largestFeatureBytes).toBe(line.length);
  });
});

describe("bad input", () => {
  const shape = (type: string, coordinates: string) => `{"type":"${type}","coordinates":${coordinates}}`;

  it.each([
    [clean.slice(0, -1), "line 2, column 97: the text is cut short"],
    [`${lines[0].slice(0, 30)}\n${lines[1]}`, 'line 2, column 1: expected ":"'],
    [`[${lines[0]},]`, 'expected "{" to start a feature, but found "]"'],
    ['{"type":"Topology","objects":{}}', '"Topology" is not a type that GeoJSON has'],
    ['{"name":"a package"}', 'has no "type", so it is not GeoJSON'],
    ['{"features":[{"attributes":{},"geometry":{"x":1,"y":2}}]}', 'has no "type", so it is not GeoJSON'],
    ['{"type":"FeatureCollection"}', 'has no "features"'],
    [`{"features":[],"features":[${lines}]}`, '"features" twice'],
    [feature("{}", shape("CurvePolygon", "[]")), 'line 1, column 46: "CurvePolygon" is not a type'],
    [shape("Point", '["1","2"]'), "line 1, column 32: expected a coordinate"],
    [shape("Point", "[1]"), "only one coordinate"],
    [shape("Polygon", "[[0,0],[1,1]]"), 'expected "[" to start a position'],
    [feature(`{"a":${"[".repeat(100_000)}}`), "nested deeper than the limit of 128"],
    ['{"type":"GeometryCollection","geometries":['.repeat(100_000), "nested deeper than the limit of 128"],
    [feature(`{${upTo(10_001).map((i) => `"p${i}":1`)}}`), "more than 10000 property names"],
    [Buffer.from(`${lines[0]}\n{`, "utf16le").subarray(0, -1), "line 2, column 1: expected"],
    [Buffer.from("1f8b0800", "hex"), "is compressed"],
  ])("says what is wrong and where (%#)", async (text, message) => {
    expect(await refusal(readText(text))).toContain(message);
  });

  it("refuses a feature past the size limit", async () => {
    const file = write("huge.geojson", '{"type":"Feature","properties":{"a":"');
    for (let i = 0; i < 17; i++) appendFileSync(file, Buffer.alloc(2 ** 24, "a"));
    expect(await refusal(plan("geojson", file, { multi: false }))).toContain("larger than the limit of 256 MB");
    rmSync(file);
  });

  it("refuses a file that changed after planning", async () => {
    const file = write("moving.geojson", clean);
    const planned = await plan("geojson", file);
    appendFileSync(file, "\n");
    expect(await refusal(readPlanned(planned))).toContain("moving.geojson: the file changed");
  });
});
