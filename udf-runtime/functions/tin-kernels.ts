import { functions } from "../../client/catalogue/functions.js";
import { type Grid, gridFromCorner, gridOverBox } from "../tin/grid.js";
import { elevationPoints, triangleShapes } from "../tin/output.js";
import type { Surface } from "../tin/surface.js";
import { Survey } from "../tin/survey.js";
import { buildSurface } from "../tin/tin-builder.js";
import { tinOptions } from "../tin/tin-options.js";
import { type Args, type FunctionBinding, implement } from "./kernel.js";

type SurveyArgs = Args<typeof functions.st_triangulate.args>;

function surfaceOf(args: SurveyArgs): Surface | undefined {
  const options = tinOptions(args.merge_tolerance, args.snap_tolerance, args.split_point_finder, args.mode);
  const survey = new Survey();
  args.breaklines?.forEach("breaklines", ({ wkb }) => survey.addBreaklines(wkb.view));
  args.points.forEach("points", ({ wkb }) => survey.addPoints(wkb.view));
  return buildSurface(survey, options);
}

function* elevations(args: SurveyArgs, grid: Grid): Generator<{ elevation_point: Uint8Array }> {
  const surface = surfaceOf(args);
  if (surface) for (const elevation_point of elevationPoints(surface, grid)) yield { elevation_point };
}

export const tinBindings: readonly FunctionBinding[] = [
  implement(functions.st_triangulate, function* (args) {
    const surface = surfaceOf(args);
    if (surface) for (const triangle of triangleShapes(surface)) yield { triangle };
  }),

  implement(functions.st_interpolateelevationbbox, (args) => {
    const { xmin, ymin, xmax, ymax, width_px, height_px, srid } = args;
    return elevations(args, gridOverBox([xmin, ymin, xmax, ymax], width_px, height_px, srid));
  }),

  implement(functions.st_interpolateelevationgeom, (args) => {
    const { origin, cols, rows, cell_x, cell_y } = args;
    return elevations(args, gridFromCorner(origin.wkb.view, origin.srid, cols, rows, [cell_x, cell_y]));
  }),
];
