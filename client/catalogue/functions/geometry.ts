/** The functions that get geometry in, convert it and look at it. */

import { arg, omissible, scalar } from "../declarations.js";
import { t } from "../types.js";

const geom = arg.wholeGeometry("geom", "Any geometry.");
const point = arg.wholeGeometry("geom", "A point. Any other type is an error.");

export const geometryFunctions = {
  st_point: scalar({
    doc:
      "A point with no SRID. NaN for both x and y gives the empty point, and any other NaN or infinite x or y is an " +
      "error.",
    args: [
      arg.double("x", "The longitude or easting."),
      arg.double("y", "The latitude or northing."),
      omissible(arg.double("z", "A height, and not the SRID that Databricks' `ST_Point` takes here.")),
    ],
    returns: t.binary,
  }),

  st_fromgeojson: scalar({
    doc: "A geometry read from GeoJSON. Its SRID is 4326 unless a `crs` member names another.",
    args: [arg.string("geojson", "A geometry or one feature. The JSON value `null` gives NULL.")],
    returns: t.binary,
  }),

  st_legacyaswkb: scalar({
    doc:
      "Mosaic's internal geometry as ISO WKB, with its Z and holes and without its SRID. An open ring is closed, and " +
      "where only some coordinates have a Z, that of the others is NaN. A GeometryCollection is an error. So is a " +
      "malformed value, and the message names the place, such as `holes[1][0][3]`.",
    args: [arg.struct("legacy", "Four fields, taken by position: `typeId`, `srid`, `boundaries` and `holes`.")],
    returns: t.binary,
  }),

  st_aswkb: scalar({
    doc:
      "A geometry as little-endian ISO WKB, which any library reads. Its types, Z, M and empty parts are kept, its " +
      "SRID is dropped, and an open ring is closed. An empty point has NaN for each number.",
    args: [geom],
    returns: t.binary,
  }),

  st_astext: scalar({
    doc: "A geometry as WKT, without its SRID. Each number has the fewest digits that read back the same.",
    args: [geom],
    returns: t.string,
  }),

  st_asgeojson: scalar({
    doc:
      "A geometry as GeoJSON, with the same digits as in WKT. It is not reprojected, its rings keep their direction, " +
      "and it has no `crs` member. M is written only after a Z.",
    args: [geom],
    returns: t.string,
  }),

  st_x: scalar({ doc: "A point's x, or NULL if it is empty.", args: [point], returns: t.double }),
  st_y: scalar({ doc: "A point's y, or NULL if it is empty.", args: [point], returns: t.double }),
  st_z: scalar({ doc: "A point's z, or NULL if it has none.", args: [point], returns: t.double }),

  st_envelope: scalar({
    doc:
      "The smallest upright rectangle around a geometry, in two dimensions and with its SRID. Where that has no area " +
      "it is a line or a point, and an empty geometry is its own envelope.",
    args: [geom],
    returns: t.binary,
  }),

  st_srid: scalar({
    doc: "A geometry's SRID, or 0 if it has none. One from a reader has none, since its code is in the `_srid` column.",
    args: [geom],
    returns: t.int,
  }),

  st_setsrid: scalar({
    doc: "The same coordinates with another SRID.",
    args: [geom, arg.crs("srid", "An integer, or text such as `'27700'` or `'EPSG:27700'`. 0 removes the SRID.")],
    returns: t.binary,
  }),

  st_transformcrs: scalar({
    doc:
      "A geometry reprojected to another CRS, with that CRS's code as its SRID if there is one. Longitude or " +
      "easting is always x. Z and M stay as they are, so a geocentric CRS is refused. No vertices are added, " +
      "nothing is cut at ±180°, and a vertex with no place in the target is an error. The writers go by a " +
      "geometry's `_srid` column, so set that to the new code too.",
    needsGdal: "vector",
    args: [
      geom,
      arg.crs("target_crs", "A code such as `4326` or `'EPSG:4326'`, WKT, PROJJSON or PROJ text. Rows may differ."),
      omissible(
        arg.crs(
          "source_crs",
          "Needed for a geometry with no SRID. Pass a reader's `_srid` column, or `_srid_proj` where that is `0`.",
        ),
      ),
    ],
    returns: t.binary,
  }),
};
