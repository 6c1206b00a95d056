import type { SchemaElement } from "hyparquet";
import { describe, expect, it } from "vitest";
import { typeName } from "../../../client/catalogue/types.js";
import { folderValues } from "../../../client/sources/geoparquet/folder-values.js";
import { parseFooter } from "../../../client/sources/geoparquet/footer.js";
import { geometryColumns } from "../../../client/sources/geoparquet/geo-metadata.js";
import { layoutOf, mergedFields } from "../../../client/sources/geoparquet/layout.js";

const SHAPE: SchemaElement = { name: "shape", type: "BYTE_ARRAY" };

const footer = (elements: SchemaElement[], entries: Record<string, string>, path = "a.parquet") => ({
  path,
  columns: elements.map((element) => ({ element, children: [], count: 1, path: [element.name] })),
  entries: Object.entries(entries).map(([key, value]) => ({ key, value })),
});

const geo = (shape: object) => ({ geo: JSON.stringify({ columns: { shape: { encoding: "WKB", ...shape } } }) });

const id = (authority: string, code: string | number) => ({ id: { authority, code } });

describe("the CRS", () => {
  it.each([
    [undefined, "4326", "+proj=longlat +datum=WGS84 +no_defs"],
    [null, "0", ""],
    [id("OGC", "CRS84"), "4326", "+proj=longlat +datum=WGS84 +no_defs"],
    [id("EPSG", 27700), "27700", '{"id":{"authority":"EPSG","code":27700}}'],
    [id("IGNF", 310), "0", '{"id":{"authority":"IGNF","code":310}}'],
    [{ name: "Site" }, "0", '{"name":"Site"}'],
    ['PROJCRS["a",ID["EPSG",2154]]', "2154", 'PROJCRS["a",ID["EPSG",2154]]'],
  ])("%j in the geo metadata", (crs, srid, proj) => {
    expect(geometryColumns(footer([SHAPE], geo({ crs })))).toMatchObject([{ name: "shape", srid, proj }]);
  });

  it.each([
    [undefined, "4326"],
    ["srid:0", "0"],
    ["srid:3857", "3857"],
    ["EPSG:3857", "3857"],
    ["projjson:mine", "2154"],
    [JSON.stringify(id("EPSG", 27700)), "27700"],
  ])("%j in Parquet's own type", (crs, srid) => {
    const column: SchemaElement = { ...SHAPE, logical_type: { type: "GEOMETRY", crs } };
    expect(geometryColumns(footer([column], { mine: JSON.stringify(id("EPSG", 2154)) }))).toMatchObject([{ srid }]);
  });
});

it.each([
  [{}, "is Parquet, but its metadata names no column of geometry"],
  [{ geo: "null" }, "is Parquet, but its metadata names no column of geometry"],
  [{ geo: "{" }, "its GeoParquet metadata is not valid JSON"],
  [geo({ encoding: "point" }), 'column "shape" has the encoding "point"'],
])("refuses the metadata %j", (entries, message) => {
  expect(() => geometryColumns(footer([SHAPE], entries))).toThrow(`a.parquet: ${message}`);
});

it("refuses a footer that is not Thrift", () => {
  expect(() => parseFooter("a.parquet", Buffer.from("\x19\x7f\x02\0\0\0PAR1"))).toThrow("footer is damaged");
});

describe("several files", () => {
  const merged = (...files: SchemaElement[][]) =>
    mergedFields(
      files.map((elements, n) => ({ path: `${n}.parquet`, layout: layoutOf(footer([SHAPE, ...elements], geo({}))) })),
    ).map(({ name, type }) => `${name} ${typeName(type)}`);
  const untyped: SchemaElement = { name: "b", type: "INT32", logical_type: { type: "NULL" } };

  it("are merged by name into types that lose nothing, with geometry last", () => {
    expect(
      merged(
        [{ name: "a", type: "INT32" }, untyped],
        [
          { name: "SHAPE_srid", type: "FLOAT" },
          { name: "b", type: "BOOLEAN" },
          { name: "a", type: "INT64" },
        ],
        [untyped],
      ).join(", "),
    ).toBe("a BIGINT, b BOOLEAN, SHAPE_srid_1 FLOAT, shape BINARY, shape_srid STRING, shape_srid_proj STRING");
  });

  it("are refused where a number could be rounded", () => {
    expect(() => merged([{ name: "a", type: "INT64" }], [{ name: "a", type: "DOUBLE" }])).toThrow(
      '1.parquet: column "a" is DOUBLE, but in 0.parquet it is BIGINT.',
    );
  });

  it("take columns from the folders below the path", () => {
    const file = "/run=1/data/land=C%C3%B4te/year=__HIVE_DEFAULT_PARTITION__/n=1.parquet";
    expect(folderValues(file, ["/run=1/data"])).toEqual([
      ["land", "Côte"],
      ["year", null],
    ]);
    expect(folderValues(file, [file])).toEqual([]);
  });
});
