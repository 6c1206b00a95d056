/** Mosaic's internal geometry, a struct of typeId, srid, boundaries and holes under any names, as sound ISO WKB. */

import { TYPE_NAMES } from "../../client/catalogue/geometry-names.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import type { Struct, Value } from "../columns/value.js";
import { InputError } from "../input-error.js";
import {
  WKB_LINE_STRING,
  WKB_MULTI_LINE_STRING,
  WKB_MULTI_POINT,
  WKB_MULTI_POLYGON,
  WKB_POINT,
  WKB_POLYGON,
} from "./geometry-type.js";
import { holesIn, misplaced, type Path, pathsIn } from "./legacy-lists.js";
import { closeRing, writeHeader } from "./wkb-output.js";

/** By typeId, from 1. The last is a LinearRing. */
const TYPES = [
  WKB_POINT,
  WKB_MULTI_POINT,
  WKB_LINE_STRING,
  WKB_MULTI_LINE_STRING,
  WKB_POLYGON,
  WKB_MULTI_POLYGON,
  WKB_LINE_STRING,
];
const COLLECTION_ID = 8n;
const NO_PATH: Path = { place: "boundaries[0]", coordinates: [] };

export function writeLegacy({ values }: Struct, out: ByteWriter): void {
  if (values.length !== 4) {
    throw new InputError(`the struct needs the 4 fields typeId, srid, boundaries and holes, but has ${values.length}.`);
  }
  const type = typeOf(values[0]);
  const boundaries = pathsIn(values[2], "boundaries");
  const holes = type === WKB_POLYGON || type === WKB_MULTI_POLYGON ? holesIn(values[3]) : [];
  if (type < WKB_MULTI_POINT && boundaries.length > 1) {
    throw new InputError(`boundaries has ${boundaries.length} lists, but a ${TYPE_NAMES[type]} has one. Check typeId.`);
  }
  const stray = holes.findIndex((rings, i) => rings.length > 0 && !boundaries[i]?.coordinates.length);
  if (stray >= 0) throw new InputError(`holes[${stray}] has rings, but boundaries[${stray}] has no shell for them.`);

  const hasZ = [...boundaries, ...holes.flat()].some(({ coordinates }) => coordinates.some((c) => c.length > 2));
  new LegacyWriter(out, hasZ).geometry(type, boundaries, holes);
}

function typeOf(id: Value): number {
  if (typeof id !== "bigint") throw misplaced("typeId", id, "an integer");
  if (id >= 1 && id <= TYPES.length) return TYPES[Number(id) - 1];
  throw new InputError(
    id === COLLECTION_ID
      ? "typeId is 8, a GeometryCollection, whose members' types the struct does not hold. Convert each member."
      : `typeId is ${id}, but must be from 1 to 7. Check that it is the struct's first field.`,
  );
}

class LegacyWriter {
  constructor(
    private readonly out: ByteWriter,
    private readonly hasZ: boolean,
  ) {}

  geometry(type: number, boundaries: readonly Path[], holes: readonly Path[][]): void {
    const { out } = this;
    const [first = NO_PATH] = boundaries;
    writeHeader(out, type, this.hasZ, false);
    if (type === WKB_POINT) {
      if (first.coordinates.length > 1) throw wrongLength(first, "a Point has one. Check typeId.");
      this.vertex(first.coordinates[0] ?? []);
    } else if (type === WKB_LINE_STRING) {
      if (first.coordinates.length === 1) throw wrongLength(first, "a line needs 2 coordinates or more.");
      this.vertices(first);
    } else if (type === WKB_POLYGON) {
      const rings = first.coordinates.length > 0 ? [first, ...(holes[0] ?? [])] : [];
      out.uint32(rings.length);
      for (const ring of rings) this.ring(ring);
    } else {
      const members = type === WKB_MULTI_POINT ? boundaries.flatMap(eachPoint) : boundaries;
      out.uint32(members.length);
      for (const [i, path] of members.entries()) this.geometry(type - WKB_MULTI_POINT + WKB_POINT, [path], [holes[i]]);
    }
  }

  private ring(path: Path): void {
    const { length } = path.coordinates;
    if (length < 3) throw wrongLength(path, "a ring needs 3 coordinates or more.");
    const countAt = this.out.length;
    this.vertices(path);
    if (closeRing(this.out, countAt + 4, this.hasZ ? 24 : 16)) this.out.view.setUint32(countAt, length + 1, true);
  }

  private vertices({ coordinates }: Path): void {
    this.out.uint32(coordinates.length);
    for (const coordinate of coordinates) this.vertex(coordinate);
  }

  /** What is missing is NaN: a height among others, or all of an empty point. */
  private vertex(coordinate: readonly number[]): void {
    for (let axis = 0; axis < (this.hasZ ? 3 : 2); axis++) this.out.float64(coordinate[axis] ?? Number.NaN);
  }
}

const eachPoint = ({ place, coordinates }: Path): Path[] => coordinates.map((one) => ({ place, coordinates: [one] }));

const wrongLength = ({ place, coordinates }: Path, rule: string): InputError =>
  new InputError(`${place} has a length of ${coordinates.length}, but ${rule}`);
