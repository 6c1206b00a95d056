/** Small Shapefiles and GeoJSON files that are hard to read rightly, or that must be refused. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import iconv from "iconv-lite";
import type { VectorFormat, VectorOptions } from "../../../udf-runtime/vector/vector-source.js";
import {
  collection,
  feature,
  numberedFeatures,
  numberedPoints,
  point,
  square,
  zipOf,
} from "../../unit/vector/fixtures.js";
import { type Cell, type Shape, type ShapefileContent, type ShapefileField, shapefileParts } from "./shapefile.js";

export interface HardVectorFile {
  name: string;
  format: VectorFormat;
  /** A file, a folder or a pattern. */
  path: string;
  options: Partial<VectorOptions>;
  /** Part of the message, for input that must be refused. */
  refusal?: string;
}

type Files = Record<string, string | Uint8Array>;

interface Case extends Omit<HardVectorFile, "path" | "options">, Partial<Pick<HardVectorFile, "path" | "options">> {
  files: Files;
}

type Details = Pick<Case, "path" | "options" | "refusal">;

/** Each case gets a folder of its own, which is the path to read unless the case names one within it. */
export function writeHardVectorFiles(folder: string): HardVectorFile[] {
  return [...shapefileCases(), ...geoJsonCases()].map(({ files, path = "", options = {}, ...rest }) => {
    const own = join(folder, rest.name.replace(/\W+/g, "-"));
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(own, name)), { recursive: true });
      writeFileSync(join(own, name), content);
    }
    return { ...rest, path: join(own, path), options };
  });
}

const AWKWARD = "é [1] a:b #!%20";
const AS_WKT = { options: { asWKB: false } };

function loose(content: ShapefileContent, stem = "a", without: readonly string[] = []): Record<string, Buffer> {
  const parts = Object.entries(shapefileParts(content)).filter(([extension]) => !without.includes(extension));
  return Object.fromEntries(parts.map(([extension, bytes]) => [`${stem}.${extension}`, bytes]));
}

function table(fields: ShapefileField[], ...records: Cell[][]): ShapefileContent {
  return { fields, features: records.map((properties, n) => ({ geometry: point(n, n), properties })) };
}

function shapefileCases(): Case[] {
  const of = (name: string, files: Files, details?: Details): Case => ({
    name,
    format: "shapefile",
    files,
    ...details,
  });
  const text = (value: string, more: Partial<ShapefileContent>) =>
    loose({ ...table([{ name: value.slice(0, 2), type: "C", width: 7 }], [value]), ...more });
  const shapes = (...geometries: (Shape | null)[]) =>
    loose({ fields: [], features: geometries.map((geometry) => ({ geometry })) });
  const a = (type: ShapefileField["type"], width?: number, decimals?: number) => ({ name: "a", type, width, decimals });

  const points = numberedPoints(5);
  const plain = loose(points);
  const many = numberedPoints(8000);
  const thinned = { ...many, features: many.features.map((record, n) => ({ ...record, deleted: n % 7 === 0 })) };
  const upperCase = Object.fromEntries(Object.entries(plain).map(([name, bytes]) => [name.toUpperCase(), bytes]));
  const fromMac = zipOf({ "données/deep/roads": points }, 6, { "__MACOSX/données/deep/._roads.shp": Buffer.from("x") });
  const twoLayers = { "a.zip": zipOf({ roads: points, lakes: numberedPoints(2) }) };
  const flipped = Buffer.from(zipOf({ a: points }, 0));
  flipped.write("9", flipped.indexOf("        3") + 8);
  const swollen = Buffer.from(zipOf({ a: points }));
  // In the directory, a member's size stands 22 bytes before its name.
  for (const name of ["a.shp", "a.dbf"]) swollen.writeUInt32LE(300 << 20, swollen.lastIndexOf(name) - 22);
  const lifted = (...extra: number[]) => square(0, 1).map((position) => [...position, ...extra]);
  const rings = [square(2, 3).toReversed(), square(20, 29), square(0, 9), square(21, 22).toReversed().slice(1)];

  return [
    of("a code page named by the .cpg", text("Жуковка", { encoding: "cp1251", cpg: "ANSI 1251" })),
    of("a code page named by the language byte", text("東京都庁", { encoding: "cp932", languageDriver: 0x13 })),
    of("an encoding option against the .cpg", text("Åre €", { encoding: "cp1252", cpg: "UTF-8" }), {
      options: { encoding: "windows-1252" },
    }),
    of("a code page that nothing names", text("Åre", { encoding: "cp1252" }), { refusal: "the text is not UTF-8" }),
    of("an unknown encoding", plain, { options: { encoding: "klingon" }, refusal: "is not known" }),
    of("a zip from a Mac", { "a.ZIP": fromMac }),
    of("a layer chosen from a zip", twoLayers, { options: { layerName: "Roads" } }),
    of("a zip of two layers", twoLayers, { refusal: "holds 2 Shapefiles" }),
    of("upper-case extensions", upperCase),
    of("no .shx", loose(thinned, "a", ["shx"])),
    of("no .dbf and no .prj", loose(points, "a", ["dbf", "prj"])),
    of("a projected .prj", loose({ ...points, prj: 'PROJCS["Grid",UNIT["m",1],AUTHORITY["EPSG","27700"]]' })),
    of("deleted records in a zip of several splits", { "a.zip": zipOf({ a: thinned }) }),
    of(
      "heights, measures and null shapes",
      shapes(
        { shapeType: 13, parts: [lifted(5, 6)] },
        null,
        { shapeType: 15, parts: [lifted(0.1, -1e39)] },
        { shapeType: 23, parts: [lifted(7), lifted(-1e39)] },
        { shapeType: 31, parts: [lifted(2)], partTypes: [1] },
      ),
      AS_WKT,
    ),
    of("rings in any order", shapes({ shapeType: 5, parts: rings }), AS_WKT),
    of(
      "blank cells, zero dates and repeated names",
      loose(
        table(
          [a("D"), a("L"), a("N", 20), { ...a("N", 12, 3), name: "GEOM_0" }],
          ["20240229", true, 2n ** 53n + 1n, "1,5"],
          ["00000000", "?", "****", null],
          ["00010101", null, -1, -0.125],
        ),
      ),
    ),
    of("Shapefiles whose columns differ", {
      ...loose(table([a("N"), { name: "b", type: "D" }], [1, "20200102"]), "a"),
      ...loose(table([{ name: "c", type: "L" }, { name: "b", type: "C" }, a("N", 9, 1)], [false, "soon", 0.5]), "b"),
    }),
    of("a cell that is no number", loose(table([a("N")], [1], ["12x"])), { refusal: "record 2, column a" }),
    of("a Shapefile with an awkward name", loose(points, `${AWKWARD}/${AWKWARD}`), {
      path: `${AWKWARD}/${AWKWARD}.shp`,
    }),
    of("a truncated .shp", { ...plain, "a.shp": plain["a.shp"].subarray(0, 184) }, { refusal: "ends at byte 184" }),
    of("a truncated .dbf", { ...plain, "a.dbf": plain["a.dbf"].subarray(0, 90) }, { refusal: "ends at byte 90" }),
    of("a truncated zip", { "a.zip": fromMac.subarray(0, -30) }, { refusal: "no sound zip directory" }),
    of("a zip that unpacks to too much", { "a.zip": swollen }, { refusal: "more than 512 MB and 500 times its size" }),
    of("a changed byte in a zip", { "a.zip": flipped }, { refusal: "is damaged" }),
  ];
}

function geoJsonCases(): Case[] {
  const of = (name: string, files: Files, details?: Details): Case => ({ name, format: "geojson", files, ...details });
  const one = (name: string, text: string | Uint8Array, details?: Details) => of(name, { "a.geojson": text }, details);
  const sequence = (name: string, lines: readonly string[], details?: Details): Case => ({
    ...of(name, { "a.geojsonl": lines.join("\n") }, details),
    format: "geojsonl",
  });
  const withProperties = (...properties: string[]) => properties.map((each) => feature(each));
  const shape = (type: string, coordinates: string) => `{"type":"${type}","coordinates":${coordinates}}`;

  const lines = ["Zürich", "東京 🗼"].map((name, n) => feature(`{"name":"${name}"}`, JSON.stringify(point(n, 2))));
  const clean = collection(lines);
  const crs = '"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::27700"}}';
  const geometries = [
    shape("Point", "[]"),
    shape("LineString", "[[1e-7,0.30000000000000004],[1e21,-0.0,5]]"),
    shape("Polygon", "[[[0,0],[1,0],[1,1]]]"),
    `{"geometries":[${shape("MultiPoint", "[[1,2,3,4]]")}],"type":"GeometryCollection"}`,
  ];

  return [
    one("a byte-order mark and CRLF", `\ufeff${JSON.stringify(JSON.parse(clean), null, 1).replaceAll("\n", "\r\n")}`),
    one("UTF-16", iconv.encode(clean, "utf16be", { addBOM: true })),
    sequence(
      "record separators",
      lines.map((line) => `\x1e${line}`),
    ),
    one("a lone feature", lines[0]),
    sequence("bare geometries", geometries, AS_WKT),
    one("an old crs member after the features", `{"features":[${lines}],${crs},"type":"FeatureCollection"}`),
    one("no features", collection([])),
    sequence("properties that change or appear late", [...numberedFeatures(3000), feature('{"n":0.5,"late":true}')]),
    sequence(
      "wide integers, lists and nested values",
      withProperties(
        '{"big":9007199254740993,"mixed":1.50,"list":[1,2.5],"tags":["a\\n"],"nested":{"a": ["\\u00e9"]},"x":NaN}',
        '{"big":-1,"mixed":"x","list":[],"tags":null,"nested":[null],"x":-Infinity}',
      ),
    ),
    sequence(
      "dates and timestamps",
      withProperties(
        '{"day":"2024-02-29","at":"2024-02-29T12:00:00.5+01:00"}',
        '{"day":"0000-00-00","at":"1969-12-31 23:59:59.999999"}',
        '{"day":"1500/01/01","at":"2024-02-29"}',
      ),
    ),
    one("ids and names that clash", feature('{"id":"x","ID":1,"":2,"geom_0":3,"a.b":4}', "null", '"id":7,')),
    of("GeoJSON files whose columns differ", {
      "a.json": feature('{"a":1,"b":"2020-01-02"}'),
      "deep/b.ndjson": feature('{"c":true,"b":5,"a":3000000000}'),
      "_hidden.json": "not JSON",
    }),
    of("a pattern in an awkward folder", { [`${AWKWARD}/a.json`]: clean }, { path: `${AWKWARD}/[ab].{json,txt}` }),
    of("a file that is absent", {}, { path: "a.geojson", refusal: "no such file or folder" }),
    one("a curve", feature("{}", shape("CurvePolygon", "[]")), { refusal: '"CurvePolygon" is not a type' }),
    one("a coordinate that is text", shape("Point", '["1","2"]'), { refusal: "expected a coordinate" }),
    one("GeoJSON in a code page", Buffer.from(lines[0], "latin1"), { refusal: "the text is not UTF-8" }),
    one("a truncated collection", clean.slice(0, -1), { refusal: "the text is cut short" }),
    sequence("a truncated sequence", [lines[0], lines[1].slice(0, 60)], { refusal: "line 2, column" }),
    one("a trailing comma", feature('{"a":1,\n}'), { refusal: "Remove the comma before it" }),
    one("a comment", `// roads\n${clean}`, { refusal: "JSON has no comments" }),
    one("a web page", "<!DOCTYPE html>", { refusal: "looks like XML or a web page" }),
    one("an empty file", "", { refusal: "the file is empty" }),
  ];
}
