/** Divides a layer among tasks, in whichever way its driver allows. */

import type { Dataset } from "../../gdal/dataset.js";
import type { Layer } from "../../gdal/layer.js";
import { splitSize } from "../split-size.js";
import type { OgrFile } from "./ogr-file.js";

/** Consecutive features. */
export interface OgrRange {
  /** Picks them by their ids. */
  condition?: string;
  /** How many come before them, which the driver passes in one step if it `seeks`. */
  skip: number;
  seeks: boolean;
  /** How many there must be, where that is known. */
  count?: number;
  /** It goes on to the end, whatever the count says. */
  isLast: boolean;
  bytes: number;
}

const SEEKING = ["OpenFileGDB"];
/** These read as they go, so passing over features takes little time and no memory. */
const STREAMING = ["FlatGeobuf", "CSV", "GML"];
/** Each range opens the file again. */
const LEAST_FEATURES = 2048;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Gives how many features there are too, where that is known. With a box, a driver's index decides what is read. */
export function rangesOf(file: OgrFile, driver: string, dataset: Dataset, layer: Layer, hasBox: boolean) {
  const canSkip = !hasBox && [...SEEKING, ...STREAMING].includes(driver);
  const features = layer.count(canSkip || driver === "GPKG");
  const isSeekable = !file.isDeflated && !STREAMING.includes(driver);
  const wanted = Math.ceil(file.bytes / splitSize(file.bytes, isSeekable));
  const parts = Math.max(1, Math.min(wanted, Math.floor((features ?? 0) / LEAST_FEATURES)));
  const whole = { skip: 0, seeks: false, isLast: true, bytes: file.bytes };

  // A GeoPackage's count is only a note of what its table once held, so it is not held against the file.
  if (driver === "GPKG") {
    const conditions = parts > 1 && isTable(dataset, layer) ? idConditions(dataset, layer, features ?? 0, parts) : [];
    const ranges = conditions.map((condition) => ({ ...whole, condition, bytes: file.bytes / conditions.length }));
    return { features, ranges: ranges.length > 0 ? ranges : [whole] };
  }
  if (!canSkip || features === undefined) return { features, ranges: [whole] };
  const start = (part: number): number => Math.floor((features * part) / parts);
  const ranges = Array.from({ length: parts }, (_, part): OgrRange => {
    const [skip, count] = [start(part), start(part + 1) - start(part)];
    return { skip, seeks: SEEKING.includes(driver), count, isLast: part === parts - 1, bytes: file.bytes / parts };
  });
  return { features, ranges };
}

/** A view's ids may repeat, or be NULL. */
function isTable(dataset: Dataset, layer: Layer): boolean {
  const name = `'${layer.name.replaceAll("'", "''")}'`;
  const type = dataset.ask(`SELECT type FROM sqlite_master WHERE lower(name) = lower(${name})`);
  return layer.idColumn !== "" && type === "table";
}

/** Together they take in every id, however wrong `features` is. */
function idConditions(dataset: Dataset, layer: Layer, features: number, parts: number): string[] {
  const id = quoted(layer.idColumn);
  const idAt = (clauses: string): bigint | undefined => {
    const text = dataset.ask(`SELECT CAST(${id} AS TEXT) FROM ${quoted(layer.name)} ${clauses}`);
    return /^-?\d+$/.test(text) ? BigInt(text) : undefined;
  };
  const [first, last] = [idAt(`ORDER BY ${id} LIMIT 1`), idAt(`ORDER BY ${id} DESC LIMIT 1`)];
  if (first === undefined || last === undefined) return [];

  // Counting off rows reads the whole table, so it is kept for ids with wide gaps.
  const step = Math.ceil(features / parts);
  const isDense = last - first < 2 * features;
  const bounds: bigint[] = [];
  for (let bound: bigint | undefined = first; bounds.length < parts - 1; bounds.push(bound)) {
    bound = isDense
      ? bound + (last - first) / BigInt(parts) + 1n
      : idAt(`WHERE ${id} >= ${bound} ORDER BY ${id} LIMIT 1 OFFSET ${step}`);
    if (bound === undefined || bound > last) break;
  }
  if (bounds.length === 0) return [];
  const [from, upTo] = [bounds.map((bound) => `${id} >= ${bound}`), bounds.map((bound) => `${id} < ${bound}`)];
  return [
    upTo[0],
    ...from.map((condition, i) => (i + 1 < upTo.length ? `${condition} AND ${upTo[i + 1]}` : condition)),
  ];
}
