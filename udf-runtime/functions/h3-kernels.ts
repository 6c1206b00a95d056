/** The H3 functions, bound to their kernels. */

import { h3Functions as functions } from "../../client/catalogue/functions/h3.js";
import { type Measure, reduceToGrid } from "../grid/reduce.js";
import { tessellate } from "../grid/tessellate.js";
import { H3Grid } from "../h3/h3-grid.js";
import type { Tile } from "../raster/tile.js";
import { type FunctionBinding, implement } from "./kernel.js";

const reducer =
  (measure: Measure) =>
  ({ tile, resolution }: { tile: Tile; resolution: number }) => {
    const grid = new H3Grid(resolution);
    return reduceToGrid(tile.raster, grid, measure);
  };

export const h3Bindings: readonly FunctionBinding[] = [
  implement(functions.rst_h3_rastertogridavg, reducer("avg")),
  implement(functions.rst_h3_rastertogridcount, reducer("count")),
  implement(functions.rst_h3_rastertogridmin, reducer("min")),
  implement(functions.rst_h3_rastertogridmax, reducer("max")),
  implement(functions.rst_h3_rastertogridmedian, reducer("median")),
  implement(functions.rst_h3_rastertogridsum, reducer("sum")),
  implement(functions.rst_h3_rastertogridvariance, reducer("variance")),
  implement(functions.rst_h3_rastertogridstddev, reducer("stddev")),
  implement(functions.rst_h3_tessellate, ({ tile, resolution, mode }) =>
    tessellate(tile, new H3Grid(resolution), mode),
  ),
];
