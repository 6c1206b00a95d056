/** Surfaces from mass points and breaklines. */

import { arg, generator, nullable, optional } from "../declarations.js";
import { t } from "../types.js";

const survey = [
  arg.geometries("points", "Points or multipoints, each with a Z. NULL and empty elements are skipped."),
  nullable(arg.geometries("breaklines", "Lines or polygons, which become edges of the mesh. NULL means none.")),
  arg.double(
    "merge_tolerance",
    "A vertex nearer than this to an earlier one is dropped. Breaklines come before points. Equal vertices always " +
      "merge.",
  ),
  arg.double(
    "snap_tolerance",
    "A point this near to a breakline with a Z takes the height of the nearest position on it, without moving.",
  ),
  arg.string("split_point_finder", "`NONENCROACHING` or `MIDPOINT`, in any case. It matters only when conforming."),
] as const;

const mode = optional(
  arg.string("mode", "`constrained`, or `conforming` to add vertices until the breaklines' edges are Delaunay too."),
  "constrained",
);

const elevations = { yields: { elevation_point: t.notNull(t.binary) }, column: "elevation_point" };

export const tinFunctions = {
  st_triangulate: generator({
    doc: "The triangles of the Delaunay mesh of some points and breaklines, each as a counter-clockwise POLYGON Z.",
    args: [...survey, mode],
    yields: { triangle: t.notNull(t.binary) },
    column: "triangle",
  }),

  st_interpolateelevationbbox: generator({
    doc:
      "The height of a triangulated surface, as a POINT Z, at the centre of each cell of a grid over a box. The " +
      "points come column by column, each from the south, and those outside the surface are left out.",
    args: [
      ...survey,
      arg.double("xmin", "The box's west edge."),
      arg.double("ymin", "Its south edge."),
      arg.double("xmax", "Its east edge."),
      arg.double("ymax", "Its north edge."),
      arg.int("width_px", "The number of columns."),
      arg.int("height_px", "The number of rows."),
      arg.int("srid", "The SRID that the points get, or 0 for none."),
      mode,
    ],
    ...elevations,
  }),

  st_interpolateelevationgeom: generator({
    doc:
      "The height of a triangulated surface, as a POINT Z, at the centre of each cell of a grid that starts at a " +
      "corner. The points come column by column, and those outside the surface are left out.",
    args: [
      ...survey,
      arg.wholeGeometry("origin", "The outer corner of the first cell. The points get its SRID."),
      arg.int("cols", "The number of columns."),
      arg.int("rows", "The number of rows."),
      arg.double("cell_x", "A cell's width. A negative one steps west."),
      arg.double("cell_y", "A cell's height. A negative one steps south."),
      mode,
    ],
    ...elevations,
  }),
};
