/** The functions that get geometry in, convert it and look at it, bound to their kernels. */

import { geometryFunctions as functions } from "../../client/catalogue/functions/geometry.js";
import { ByteWriter } from "../bytes/byte-writer.js";
import { Reprojections } from "../gdal/reprojections.js";
import { sridOfCode } from "../gdal/spatial-reference.js";
import { writeEnvelope } from "../geometry/envelope.js";
import { addSrid } from "../geometry/ewkb.js";
import { GeoJsonGeometry } from "../geometry/geojson-geometry.js";
import { writeLegacy } from "../geometry/legacy.js";
import { ordinateOf, writePoint } from "../geometry/points.js";
import { wkbToWkt } from "../geometry/wkt-writer.js";
import { InputError } from "../input-error.js";
import { geoJsonToIsoWkb } from "../vector/geojson/single-value.js";
import { type FunctionBinding, implement } from "./kernel.js";

const out = new ByteWriter();
const geoJson = new GeoJsonGeometry();
const reprojections = new Reprojections();

function written(write: () => void): Buffer {
  out.length = 0;
  write();
  return out.written();
}

function withSrid(wkb: ByteWriter, srid: number): Buffer {
  addSrid(wkb, srid);
  return wkb.written();
}

function requireSrid(code: string): number {
  const srid = sridOfCode(code);
  if (srid !== undefined) return srid;
  throw new InputError(`srid is "${code.slice(0, 40)}", but must be a code such as 27700, or 0 for none.`);
}

/** A reader's companions are "0" and "" where it knows no CRS. */
function sourceOf(srid: number, given: string | null): string {
  if (srid !== 0) return String(srid);
  if (given !== null && given.trim() !== "" && sridOfCode(given) !== 0) return given;
  throw new InputError("the geometry has no SRID, and source_crs names no CRS. Pass its CRS as the third argument.");
}

export const geometryBindings: readonly FunctionBinding[] = [
  implement(functions.st_point, ({ x, y, z }) => written(() => writePoint(x, y, z, out))),

  implement(functions.st_fromgeojson, ({ geojson }) => {
    out.length = 0;
    const srid = geoJsonToIsoWkb(geojson, out);
    return srid === undefined ? null : withSrid(out, srid);
  }),

  implement(functions.st_legacyaswkb, ({ legacy }) => written(() => writeLegacy(legacy, out))),

  implement(functions.st_aswkb, ({ geom }) => geom.wkb.written()),
  implement(functions.st_astext, ({ geom }) => written(() => wkbToWkt(geom.wkb.view, out)).toString()),
  implement(functions.st_asgeojson, ({ geom }) => written(() => geoJson.write(geom.wkb.view, out)).toString()),

  implement(functions.st_x, ({ geom }) => ordinateOf(geom.wkb.view, 0)),
  implement(functions.st_y, ({ geom }) => ordinateOf(geom.wkb.view, 1)),
  implement(functions.st_z, ({ geom }) => ordinateOf(geom.wkb.view, 2)),

  implement(functions.st_envelope, ({ geom }) =>
    written(() => {
      writeEnvelope(geom.wkb, out);
      addSrid(out, geom.srid);
    }),
  ),

  implement(functions.st_srid, ({ geom }) => geom.srid),
  implement(functions.st_setsrid, ({ geom, srid }) => withSrid(geom.wkb, requireSrid(srid))),

  implement(functions.st_transformcrs, ({ geom, target_crs, source_crs }) => {
    const srid = reprojections.apply(geom.wkb.view, sourceOf(geom.srid, source_crs), target_crs);
    return withSrid(geom.wkb, srid);
  }),
];
