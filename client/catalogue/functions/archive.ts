/** An archive as one value. */

import { aggregate, arg, optional } from "../declarations.js";
import { t } from "../types.js";

export const archiveFunctions = {
  pmtiles_agg: aggregate({
    doc:
      "One PMTiles archive from a group's tiles, or NULL if it has none. Tiles and metadata are treated as by the " +
      "format `pmtiles`, so vector tiles with the same address are merged. It takes up to 100 MiB of tiles: for " +
      "more, write that format.",
    args: [
      arg.binary("bytes", "A vector tile or an image."),
      arg.int("z", "The tile's zoom."),
      arg.int("x", "Its column."),
      arg.int("y", "Its row, counted from the north."),
      optional(
        arg.string("metadata_json", "A JSON object. If the rows differ, the text that sorts first is used."),
        "{}",
      ),
    ],
    returns: t.binary,
  }),
};
