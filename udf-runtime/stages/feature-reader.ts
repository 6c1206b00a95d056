import { hashWords } from "../bytes/hash.js";
import type { InputColumn } from "../columns/input.js";
import { ToDegrees } from "../gdal/to-degrees.js";
import { readGeometry } from "../geometry/geometry.js";
import { Parts } from "../geometry/parts.js";
import { readWkb } from "../geometry/wkb.js";
import { within } from "../input-error.js";
import { checkLongitudeLatitude, foreignCrs } from "../mvt/cut/projection.js";

const WAY_OUT = 'Pass their CRS, such as crs: "EPSG:27700", or --crs EPSG:27700 on the command line.';

/** Reads the `geometry` and `crs` of one row after another, as longitudes and latitudes. */
export class FeatureReader {
  readonly parts = new Parts();
  private words = new Int32Array();
  private readonly projections = new Map<string, ToDegrees>();

  /** Errors name the `source`. */
  static using(source: string, work: (reader: FeatureReader) => void): void {
    const reader = new FeatureReader();
    try {
      work(reader);
    } catch (error) {
      throw within(source, error);
    } finally {
      for (const projection of reader.projections.values()) projection.close();
    }
  }

  /** False where the geometry is NULL or empty. */
  read(geometry: InputColumn, crs: InputColumn, row: number): boolean {
    const { parts } = this;
    if (geometry.isNull(row)) return false;
    if (geometry.kind === "binary") readWkb(geometry.data, geometry.offsets[row], geometry.offsets[row + 1], parts);
    else readGeometry(geometry.value(row), parts);
    if (parts.count === 0) return false;
    const isEmpty = crs.kind === "string" && crs.offsets[row] === crs.offsets[row + 1];
    const from = crs.isNull(row) ? foreignCrs(parts.srid) : isEmpty ? "" : (crs.value(row) as string);
    if (from !== "") this.projection(from).apply(parts);
    checkLongitudeLatitude(parts, WAY_OUT);
    return true;
  }

  /** Of the coordinates, so it is the same whichever way the geometry was encoded. */
  hash(): number {
    if (this.words.buffer !== this.parts.xy.buffer) this.words = new Int32Array(this.parts.xy.buffer as ArrayBuffer);
    return hashWords(this.words, 4 * this.parts.vertexCount);
  }

  private projection(crs: string): ToDegrees {
    if (!this.projections.has(crs)) this.projections.set(crs, new ToDegrees(crs));
    return this.projections.get(crs) as ToDegrees;
  }
}
