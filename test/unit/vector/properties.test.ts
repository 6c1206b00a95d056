import fc from "fast-check";
import type { Geometry, Position } from "geojson";
import { describe, expect, it } from "vitest";
import { type ShapefileContent, shapefileParts, WGS84_PRJ, writeShapefile } from "../../support/vector/shapefile.js";
import { collection, feature, ringText, square, upTo, zipOf } from "./fixtures.js";
import { outcome, read, scratch } from "./reading.js";

const { path, write } = scratch();
const runs = (numRuns: number) => ({ seed: 3, numRuns });

const coordinate = fc.double({ noNaN: true, noDefaultInfinity: true });
const line = fc.array(fc.tuple(coordinate, coordinate), { minLength: 2, maxLength: 5 });
const record = fc.record({
  lines: fc.array(line, { maxLength: 3 }),
  name: fc.option(fc.string({ unit: "grapheme", maxLength: 5 }).map((text) => `<${text}>`)),
  big: fc.option(fc.bigInt({ min: 2n ** 53n, max: 10n ** 17n })),
});
const records = fc.array(record, { minLength: 1, maxLength: 20 });
const layout = fc.record({ splitBytes: fc.integer({ min: 1, max: 3000 }), chunkSize: fc.integer({ min: 1, max: 9 }) });
const columns = ["geom_0", "big", "name"];

function geometryOf(lines: Position[][]): Geometry | null {
  if (lines.length === 0) return null;
  return lines.length > 1
    ? { type: "MultiLineString", coordinates: lines }
    : { type: "LineString", coordinates: lines[0] };
}

function rowOf({ lines, ...attributes }: { lines: Position[][] }) {
  const texts = lines.map(ringText).join(", ");
  const wkt = lines.length > 1 ? `MULTILINESTRING (${texts})` : `LINESTRING ${texts}`;
  return { ...attributes, geom_0: lines.length > 0 ? wkt : null };
}

describe("any layout of splits and batches gives the rows that were written", () => {
  it("from a Shapefile, loose or zipped", async () => {
    const property = fc.asyncProperty(records, layout, fc.constantFrom(0, 6, null), async (rows, settings, level) => {
      const content: ShapefileContent = {
        fields: [
          { name: "name", type: "C", width: 254 },
          { name: "big", type: "N", width: 18 },
        ],
        features: rows.map(({ lines, ...properties }) => ({ geometry: geometryOf(lines), properties })),
      };
      const file = level === null ? writeShapefile(path("a"), content) : write("a.zip", zipOf({ a: content }, level));
      expect((await read("shapefile", file, { ...settings, columns })).rows).toEqual(rows.map(rowOf));
    });
    await fc.assert(property, runs(60));
  });

  it("from GeoJSON, as a collection or a sequence", async () => {
    const property = fc.asyncProperty(records, layout, fc.boolean(), async (rows, settings, isSequence) => {
      const features = rows.map(({ lines, name, big }) =>
        feature(`{"name":${JSON.stringify(name)},"big":${big}}`, JSON.stringify(geometryOf(lines))),
      );
      const file = write("a.json", isSequence ? features.join("\n") : collection(features));
      expect((await read("geojson", file, { ...settings, columns })).rows).toEqual(rows.map(rowOf));
    });
    await fc.assert(property, runs(100));
  });
});

const lake: Geometry = { type: "Polygon", coordinates: [square(0, 9), square(1, 2)] };
const shapefile: ShapefileContent = {
  fields: [
    { name: "name", type: "C", width: 6 },
    { name: "n", type: "N", width: 20 },
    { name: "day", type: "D" },
  ],
  features: [lake, null, lake].map((geometry, n) => ({ geometry, properties: ["Åre", n, "20200102"] })),
  prj: WGS84_PRJ,
  cpg: "UTF-8",
};
const features = [lake, { type: "GeometryCollection", geometries: [lake] }].map((geometry) =>
  feature('{"a":"Åre\\n","b":[1.5],"c":{"d":null},"e":"2020-01-02T03:04:05Z"}', JSON.stringify(geometry), '"id":1,'),
);
const geoJson = Buffer.from(collection(features, '"crs":{"type":"name","properties":{"name":"EPSG:4326"}},'));

/** A Shapefile with one file altered, and perhaps one missing. */
function altered(
  part: "shp" | "shx" | "dbf" | "prj",
  alter: (bytes: Buffer) => Buffer,
  without: string[] = [],
): string {
  const name = ["altered", ...without].join("-");
  for (const [extension, bytes] of Object.entries(shapefileParts(shapefile))) {
    if (!without.includes(extension)) write(`${name}.${extension}`, extension === part ? alter(bytes) : bytes);
  }
  return path(`${name}.shp`);
}

describe("a file cut at any byte is an error that names it", () => {
  it.each([
    ["shp", []],
    ["shp", ["shx", "dbf"]],
    ["shx", ["dbf"]],
    ["dbf", []],
  ] as const)("a .%s, without %j", async (part, without) => {
    // The last byte of a .dbf only marks its end.
    const needed = shapefileParts(shapefile)[part].length - (part === "dbf" ? 1 : 0);
    for (let length = 0; length < needed; length++) {
      const shp = altered(part, (bytes) => bytes.subarray(0, length), [...without]);
      expect(await outcome(read("shapefile", shp))).toContain(`.${part}: ends at byte ${length},`);
    }
  });

  it("a zip", async () => {
    const zip = zipOf({ a: shapefile });
    for (let length = 0; length < zip.length; length++) {
      expect(await outcome(read("shapefile", write("cut.zip", zip.subarray(0, length))))).toContain("cut.zip: ");
    }
  });

  it("a collection", async () => {
    for (let length = 1; length < geoJson.length; length++) {
      const file = write("cut.json", geoJson.subarray(0, length));
      expect(await outcome(read("geojson", file))).toMatch(/cut\.json: line \d, column \d+: /);
    }
  });

  it("a sequence, unless the cut is between features", async () => {
    const bytes = Buffer.from(features.join("\n"));
    for (let length = Buffer.byteLength(features[0]) + 2; length < bytes.length; length++) {
      expect(await outcome(read("geojsonl", write("cut.jsonl", bytes.subarray(0, length))))).toContain("line 2, ");
    }
  });
});

describe("changed bytes give rows or an InputError, and nothing else", () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...Buffer.from('{}[]",:\\-e.9')));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { minLength: 1, maxLength: 3 });
  const changed = (bytes: Uint8Array, edits: [number, number][]) => {
    const copy = Buffer.from(bytes);
    for (const [at, value] of edits) copy[at % copy.length] = value;
    return copy;
  };

  it("in a Shapefile", async () => {
    const part = fc.constantFrom("shp", "shp", "shx", "dbf", "prj");
    const property = fc.asyncProperty(part, changes, fc.boolean(), async (extension, edits, hasIndex) => {
      const shp = altered(extension, (bytes) => changed(bytes, edits), hasIndex ? [] : ["shx"]);
      const result = await outcome(read("shapefile", shp));
      if (typeof result === "string") expect(result).toContain("altered");
      else if (extension !== "dbf") expect(result.rows).toHaveLength(3);
    });
    await fc.assert(property, runs(300));
  });

  it("in a zip, whose checksums keep the shapes as they were", async () => {
    const shapes = (await read("shapefile", writeShapefile(path("whole"), shapefile))).column("geom_0");
    const property = fc.asyncProperty(changes, fc.constantFrom(0, 6), async (edits, level) => {
      const result = await outcome(read("shapefile", write("bad.zip", changed(zipOf({ a: shapefile }, level), edits))));
      if (typeof result === "string") expect(result).toContain("bad.zip");
      else expect(result.column("geom_0")).toEqual(shapes);
    });
    await fc.assert(property, runs(200));
  });

  it("in GeoJSON", async () => {
    const property = fc.asyncProperty(changes, async (edits) => {
      const result = await outcome(read("geojson", write("bad.json", changed(geoJson, edits))));
      if (typeof result === "string") expect(result).toContain("bad.json: ");
      else expect(result.rows).toHaveLength(2);
    });
    await fc.assert(property, runs(600));
  });
});

describe("a huge number where a length may stand decides no allocation", () => {
  // Below the limit for one feature, in bytes and in 16-bit words, so that only a check against the file can stop it.
  const huge = [Buffer.from([0, 0, 0, 7]), Buffer.from([7, 0, 0, 0])];
  const sweep = async (places: number[], fileWith: (alter: (bytes: Uint8Array) => Buffer) => string) => {
    for (const at of places) {
      for (const number of huge) {
        const file = fileWith((bytes) => Buffer.from(bytes).fill(number, at, at + 4));
        const before = process.memoryUsage().arrayBuffers;
        await outcome(read("shapefile", file));
        expect(process.memoryUsage().arrayBuffers - before, `at byte ${at}`).toBeLessThan(32 << 20);
      }
    }
  };

  it.each([
    ["shp", []],
    ["shp", ["shx"]],
    ["shx", []],
    ["dbf", []],
  ] as const)("in a .%s, without %j", (part, without) =>
    sweep(
      upTo(Math.min(shapefileParts(shapefile)[part].length >> 2, 50)).map((word) => 4 * word),
      (alter) => altered(part, alter, [...without]),
    ),
  );

  it("in the directory of a zip", () => {
    const zip = Buffer.from(zipOf({ a: shapefile }));
    // The entries of the directory have 46 bytes before their names, and its end has 22.
    const starts = [zip.lastIndexOf("a.shp") - 46, zip.lastIndexOf("a.dbf") - 46, zip.length - 46];
    return sweep(
      starts.flatMap((start) => upTo(22).map((half) => start + 2 * half)),
      (alter) => write("huge.zip", alter(zip)),
    );
  });
});
