/** Writes Shapefiles for tests, from ESRI's technical description and sharing no code with the reader. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Geometry, Position } from "geojson";
import iconv from "iconv-lite";

export const WGS84_PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],' +
  'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

export interface ShapefileField {
  name: string;
  /** Text, number, floating number, logical or date. */
  type: "C" | "N" | "F" | "L" | "D";
  /** By default 80 for text, 9 for whole numbers and 24 for others. */
  width?: number;
  decimals?: number;
}

/** A record as it is stored: its parts keep their order and direction. Positions are x, y, then Z and M, or just M. */
export interface Shape {
  shapeType: number;
  parts: Position[][];
  /** For a multipatch. */
  partTypes?: number[];
}

/** A string or bytes go into a cell of any type as they are. */
export type Cell = string | number | bigint | boolean | Uint8Array | null | undefined;

export interface ShapefileFeature {
  /** The rings of a GeoJSON polygon are turned the way the format asks. */
  geometry: Geometry | Shape | null;
  /** By name, or in the order of the fields. */
  properties?: Readonly<Record<string, Cell>> | readonly Cell[] | null;
  deleted?: boolean;
}

export interface ShapefileContent {
  features: readonly ShapefileFeature[];
  fields: readonly ShapefileField[];
  /** No such file is written unless its text is given. */
  prj?: string;
  cpg?: string;
  /** What the text is really in, whatever `cpg` and `languageDriver` say. UTF-8 by default. */
  encoding?: iconv.Encoding;
  languageDriver?: number;
}

export type ShapefileParts = { shp: Buffer; shx: Buffer; dbf: Buffer; prj?: Buffer; cpg?: Buffer };

/** Writes `basePath` with each extension, and gives the path of the .shp. */
export function writeShapefile(basePath: string, content: ShapefileContent): string {
  mkdirSync(dirname(basePath), { recursive: true });
  for (const [extension, bytes] of Object.entries(shapefileParts(content))) {
    writeFileSync(`${basePath}.${extension}`, bytes);
  }
  return `${basePath}.shp`;
}

/** The bytes of each file, by extension. */
export function shapefileParts(content: ShapefileContent): ShapefileParts {
  const shapes = content.features.map(({ geometry }) => toShape(geometry));
  const records: Buffer[] = [];
  const entries: Buffer[] = [];
  let offset = 100;
  shapes.forEach((shape, i) => {
    const body = shapeBytes(shape);
    records.push(bigEndian(i + 1, body.length / 2), body);
    entries.push(bigEndian(offset / 2, body.length / 2));
    offset += 8 + body.length;
  });
  const shapeType = shapes.find((shape) => shape.shapeType !== 0)?.shapeType ?? 0;
  const box = boxOf(shapes.flatMap((shape) => shape.parts.flat()));
  const header = (length: number) =>
    Buffer.concat([bigEndian(9994, 0, 0, 0, 0, 0, length / 2), ints([1000, shapeType]), box, Buffer.alloc(32)]);
  return {
    shp: Buffer.concat([header(offset), ...records]),
    shx: Buffer.concat([header(100 + 8 * shapes.length), ...entries]),
    dbf: dbfBytes(content),
    ...(content.prj !== undefined && { prj: Buffer.from(content.prj) }),
    ...(content.cpg !== undefined && { cpg: Buffer.from(content.cpg) }),
  };
}

function toShape(geometry: Geometry | Shape | null): Shape {
  if (geometry === null) return { shapeType: 0, parts: [] };
  if ("shapeType" in geometry) return geometry;
  const shape = (type: number, parts: Position[][]) => ({
    shapeType: parts[0]?.[0]?.length > 2 ? type + 10 : type,
    parts,
  });
  switch (geometry.type) {
    case "Point":
      return shape(1, [[geometry.coordinates]]);
    case "MultiPoint":
      return shape(8, [geometry.coordinates]);
    case "LineString":
      return shape(3, [geometry.coordinates]);
    case "MultiLineString":
      return shape(3, geometry.coordinates);
    case "Polygon":
      return shape(5, geometry.coordinates.map(wound));
    case "MultiPolygon":
      return shape(
        5,
        geometry.coordinates.flatMap((rings) => rings.map(wound)),
      );
    default:
      throw new Error("A Shapefile cannot hold a geometry collection.");
  }
}

function wound(ring: Position[], index: number): Position[] {
  const clockwise = ring.slice(1).reduce((sum, [x, y], i) => sum + (x - ring[i][0]) * (y + ring[i][1]), 0) > 0;
  return clockwise === (index === 0) ? ring : ring.toReversed();
}

function shapeBytes({ shapeType, parts, partTypes = [] }: Shape): Buffer {
  const points = parts.flat();
  if (shapeType === 0) return ints([0]);
  if ([1, 11, 21].includes(shapeType)) return Buffer.concat([ints([shapeType]), doubles(points[0])]);
  const starts = parts.map((_, i) => parts.slice(0, i).reduce((sum, part) => sum + part.length, 0));
  const counts = shapeType % 10 === 8 ? [points.length] : [parts.length, points.length, ...starts, ...partTypes];
  const pieces = [
    ints([shapeType]),
    boxOf(points),
    ints(counts),
    doubles(points.flatMap((point) => point.slice(0, 2))),
  ];
  for (let ordinate = 2; ordinate < (points[0]?.length ?? 0); ordinate++) {
    const values = points.map((point) => point[ordinate]);
    pieces.push(doubles([...rangeOf(values), ...values]));
  }
  return Buffer.concat(pieces);
}

function rangeOf(values: number[]): [number, number] {
  if (values.length === 0) return [0, 0];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function boxOf(points: Position[]): Buffer {
  const [west, east] = rangeOf(points.map(([x]) => x));
  const [south, north] = rangeOf(points.map(([, y]) => y));
  return doubles([west, south, east, north]);
}

function dbfBytes({ features, fields, encoding = "utf8", languageDriver = 0 }: ShapefileContent): Buffer {
  const widths = fields.map(
    ({ type, width, decimals }) => width ?? { C: 80, L: 1, D: 8, F: 24, N: decimals ? 24 : 9 }[type],
  );
  const headerBytes = 32 * (fields.length + 1) + 1;
  const recordBytes = widths.reduce((sum, width) => sum + width, 1);
  const bytes = Buffer.alloc(headerBytes + features.length * recordBytes + 1, " ").fill(0, 0, headerBytes);
  bytes.set([3, 124, 1, 1]);
  bytes.writeUInt32LE(features.length, 4);
  bytes.writeUInt16LE(headerBytes, 8);
  bytes.writeUInt16LE(recordBytes, 10);
  bytes[29] = languageDriver;
  fields.forEach(({ name, type, decimals = 0 }, i) => {
    bytes.set(iconv.encode(name, encoding).subarray(0, 10), 32 * (i + 1));
    bytes.write(type, 32 * (i + 1) + 11);
    bytes.set([widths[i], decimals], 32 * (i + 1) + 16);
  });
  bytes[headerBytes - 1] = 0x0d;
  bytes[bytes.length - 1] = 0x1a;

  features.forEach(({ properties, deleted }, row) => {
    let at = headerBytes + row * recordBytes;
    bytes.write(deleted ? "*" : " ", at++);
    const byName = new Map(Object.entries(properties ?? {}));
    fields.forEach((field, i) => {
      const cell: Cell = Array.isArray(properties) ? properties[i] : byName.get(field.name);
      const value = cell instanceof Uint8Array ? cell : iconv.encode(cellText(cell, field), encoding);
      if (field.type !== "C" && value.length > widths[i]) throw new Error(`${cell} does not fit in ${field.name}.`);
      bytes.set(value.subarray(0, widths[i]), field.type === "C" ? at : at + widths[i] - value.length);
      at += widths[i];
    });
  });
  return bytes;
}

function cellText(cell: Cell, { decimals }: ShapefileField): string {
  if (typeof cell === "boolean") return cell ? "T" : "F";
  return typeof cell === "number" && decimals ? cell.toFixed(decimals) : String(cell ?? "");
}

function ints(values: number[]): Buffer {
  return Buffer.from(Int32Array.from(values).buffer);
}

function bigEndian(...values: number[]): Buffer {
  return ints(values).swap32();
}

function doubles(values: number[]): Buffer {
  return Buffer.from(Float64Array.from(values).buffer);
}
