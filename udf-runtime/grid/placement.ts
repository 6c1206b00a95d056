import { Transformation } from "../gdal/transformation.js";
import type { GeoTransform, Point } from "../raster/geo-transform.js";
import type { Raster } from "../raster/raster.js";
import { placingCrs } from "../raster/raster-crs.js";
import { cross, directionOf, length, minus, type Vector } from "./direction.js";

/** A grid's last row may overhang the pole. Up to this latitude it is taken to end there. */
const OVERHANG = 91;
const SAMPLES = 16;
/** The part of a pixel over which its size is measured. */
const NUDGE = 1 / 1024;

/** Means, on a sphere of radius 1. A pixel that is off the Earth counts as nothing. */
export interface PixelSize {
  readonly across: number;
  readonly down: number;
  readonly area: number;
}

/** Where a raster's columns and rows are on the Earth. */
export class Placement implements Disposable {
  private readonly transformation: Transformation;
  private readonly geoTransform: GeoTransform;

  constructor(readonly raster: Raster) {
    this.geoTransform = raster.geoTransform;
    this.transformation = new Transformation(placingCrs(raster), "EPSG:4326");
  }

  /** Turns columns into longitudes and rows into latitudes. What is off the Earth becomes NaN. */
  toDegrees(x: Float64Array, y: Float64Array): void {
    const t = this.geoTransform;
    for (let i = 0; i < x.length; i++) {
      const column = x[i];
      x[i] = t[0] + column * t[1] + y[i] * t[2];
      y[i] = t[3] + column * t[4] + y[i] * t[5];
    }
    this.transformation.applyWherePossible(x, y);
    for (let i = 0; i < x.length; i++) {
      if (Number.isFinite(x[i]) && Math.abs(y[i]) <= OVERHANG) y[i] = Math.max(-90, Math.min(90, y[i]));
      else x[i] = y[i] = Number.NaN;
    }
  }

  degreesAt(column: number, row: number): Point {
    const [x, y] = [Float64Array.of(column), Float64Array.of(row)];
    this.toDegrees(x, y);
    return [x[0], y[0]];
  }

  pixelSize(): PixelSize {
    const at = (column: number, row: number): Vector => directionOf(...this.degreesAt(column, row));
    let [across, down, area] = [0, 0, 0];
    for (let i = 0; i < SAMPLES * SAMPLES; i++) {
      const column = (((i % SAMPLES) + 0.5) / SAMPLES) * this.raster.width;
      const row = ((Math.floor(i / SAMPLES) + 0.5) / SAMPLES) * this.raster.height;
      const here = at(column, row);
      const [right, below] = [minus(at(column + NUDGE, row), here), minus(at(column, row + NUDGE), here)];
      const spanned = length(cross(right, below));
      if (Number.isNaN(spanned)) continue;
      across += length(right) / NUDGE;
      down += length(below) / NUDGE;
      area += spanned / NUDGE / NUDGE;
    }
    const count = SAMPLES * SAMPLES;
    return { across: across / count, down: down / count, area: area / count };
  }

  [Symbol.dispose](): void {
    this.transformation.close();
  }
}
