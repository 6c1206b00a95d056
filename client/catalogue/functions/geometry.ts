/** The functions that get geometry in, convert it and look at it. */

import { arg, omissible, scalar } from "../declarations.js";
import { t } from "../types.js";

const geom = arg.wholeGeometry("geom");

export const geometryFunctions = {
  st_point: scalar({
    doc: "A point, with a height if there is one.",
    args: [arg.double("x"), arg.double("y"), omissible(arg.double("z"))],
    returns: t.binary,
  }),

  st_fromgeojson: scalar({
    doc: "A GeoJSON geometry, or that of a feature, with the SRID 4326 unless it names another.",
    args: [arg.string("geojson")],
    returns: t.binary,
  }),

  st_legacyaswkb: scalar({
    doc: "Mosaic's internal geometry as WKB, with its Z and holes and without its SRID.",
    args: [arg.struct("legacy")],
    returns: t.binary,
  }),

  st_aswkb: scalar({
    doc: "A geometry as little-endian ISO WKB, with its Z and M and without its SRID.",
    args: [geom],
    returns: t.binary,
  }),

  st_astext: scalar({ doc: "A geometry as WKT, without its SRID.", args: [geom], returns: t.string }),
  st_asgeojson: scalar({ doc: "A geometry as GeoJSON, in its own coordinates.", args: [geom], returns: t.string }),

  st_x: scalar({ doc: "A point's x, or NULL if it is empty.", args: [geom], returns: t.double }),
  st_y: scalar({ doc: "A point's y, or NULL if it is empty.", args: [geom], returns: t.double }),
  st_z: scalar({ doc: "A point's z, or NULL if it has none.", args: [geom], returns: t.double }),

  st_envelope: scalar({
    doc: "The smallest upright rectangle around a geometry, with its SRID.",
    args: [geom],
    returns: t.binary,
  }),

  st_srid: scalar({ doc: "A geometry's SRID, or 0 if it has none.", args: [geom], returns: t.int }),

  st_setsrid: scalar({
    doc: "The same coordinates with another SRID, or with none for 0.",
    args: [geom, arg.crs("srid")],
    returns: t.binary,
  }),

  st_transformcrs: scalar({
    doc: "A geometry reprojected from its SRID, or from `source_crs` if it has none. Z and M stay as they are.",
    needsGdal: "vector",
    args: [geom, arg.crs("target_crs"), omissible(arg.crs("source_crs"))],
    returns: t.binary,
  }),
};
