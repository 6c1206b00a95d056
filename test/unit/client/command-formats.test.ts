import { describe, expect, it } from "vitest";
import { destinationOf } from "../../../client/cli/output-format.js";
import { vectorInput } from "../../../client/cli/vector-input.js";
import { stem } from "../../../client/sources/stem.js";
import { scratch } from "../vector/reading.js";

const { path, write } = scratch();

describe("an output", () => {
  it.each([
    ["d/a.SHP", "shapefile_gbx", "d/a.SHP", {}],
    ["d/a.ndjson", "geojsonl_gbx", "d/a.ndjson", {}],
    ["d/a.zip", "shapefile_gbx", "d", { zip: true, fileName: "a.zip" }],
    ["a.GDB.zip", "file_gdb_gbx", ".", { zip: true, fileName: "a.GDB.zip" }],
    ["d/a.gdb/", "vector_gbx", "d", { driverName: "OpenFileGDB", fileName: "a.gdb" }],
    ["a.json", "vector_gbx", ".", { driverName: "GeoJSON", fileName: "a.json" }],
    ["/a.fgb", "vector_gbx", "/", { driverName: "FlatGeobuf", fileName: "a.fgb" }],
    ["a.geoparquet", "geoparquet_gbx", ".", { fileName: "a.geoparquet" }],
  ])("named %s", (output, format, path, options) => {
    expect(destinationOf(output)).toEqual({ format, path, options });
  });

  it.each(["roads", "roads.docx", "roads.tsv"])("named %s is refused", (output) => {
    expect(() => destinationOf(output)).toThrow(`${output}: its extension names no format that can be written.`);
  });
});

describe("an input", () => {
  it.each([
    ["a.shp", "vector_gbx", false],
    ["a.shp.zip", "vector_gbx", true],
    ["a.gpkg", "vector_gbx", true],
    ["d/*.PARQUET", "geoparquet_gbx", false],
  ])("named %s", (path, format, mayHaveLayers) => {
    expect(vectorInput(path)).toEqual({ path, format, mayHaveLayers });
  });

  it("that is a folder goes by its files, apart from notes and hidden ones", () => {
    for (const name of ["deep/a.parquet", "notes.json", "_old/a.shp"]) write(`set/${name}`, "");
    expect(vectorInput(path("set")).format).toBe("geoparquet_gbx");
    write("set/b.gpkg", "");
    expect(() => vectorInput(path("set"))).toThrow("holds files of several formats");
  });

  it.each(["roads.gdb.zip", "d/roads.GPKG", "roads.parquet", "roads/*.fgb"])("named %s is the layer roads", (name) => {
    expect(stem(name)).toBe("roads");
  });
});
