/** Surfaces from mass points and breaklines. */

import { arg, generator, nullable, optional } from "../declarations.js";
import { t } from "../types.js";

const survey = [
  arg.geometries("points"),
  nullable(arg.geometries("breaklines")),
  arg.double("merge_tolerance"),
  arg.double("snap_tolerance"),
  arg.string("split_point_finder"),
] as const;

const mode = optional(arg.string("mode"), "constrained");

const elevations = { yields: { elevation_point: t.notNull(t.binary) }, column: "elevation_point" };

export const tinFunctions = {
  st_triangulate: generator({
    doc: "The triangles, as POLYGON Z, of the Delaunay mesh of some points and breaklines.",
    args: [...survey, mode],
    yields: { triangle: t.notNull(t.binary) },
    column: "triangle",
  }),

  st_interpolateelevationbbox: generator({
    doc: "A POINT Z on that mesh at the centre of each cell of a grid over a box.",
    args: [
      ...survey,
      arg.double("xmin"),
      arg.double("ymin"),
      arg.double("xmax"),
      arg.double("ymax"),
      arg.int("width_px"),
      arg.int("height_px"),
      arg.int("srid"),
      mode,
    ],
    ...elevations,
  }),

  st_interpolateelevationgeom: generator({
    doc: "A POINT Z on that mesh at the centre of each cell of a grid that starts at a corner.",
    args: [
      ...survey,
      arg.wholeGeometry("origin"),
      arg.int("cols"),
      arg.int("rows"),
      arg.double("cell_x"),
      arg.double("cell_y"),
      mode,
    ],
    ...elevations,
  }),
};
