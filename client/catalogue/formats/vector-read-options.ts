/** The options of the vector readers. Each set adds to the one before it. */

import type { Options } from "../declarations.js";

const database = {
  driverName: {
    kind: "string",
    aliases: ["driver"],
    doc: "GDAL's name for the format, such as `KML`. It is detected unless given, and wins over the format's name.",
  },
  asWKB: { kind: "boolean", default: true, doc: "`false` gives the geometry as WKT." },
  chunkSize: {
    kind: "int",
    default: 10_000,
    min: 1,
    doc: "The most rows in a batch. A batch also ends at about 8 MB.",
  },
  layerName: {
    kind: "string",
    doc: "The layer to read, in any case. A Shapefile's is its name without the ending. It wins over `layerNumber`.",
  },
  layerNumber: {
    kind: "int",
    min: 0,
    aliases: ["layerN"],
    doc:
      "The layer to read, counted from 0, which is the default. A zip of several Shapefiles needs this or " +
      "`layerName`, and they count in the order of their names.",
  },
  bbox: {
    kind: "string",
    doc:
      "`xmin,ymin,xmax,ymax` in the layer's CRS. Keeps the features that meet it, by a spatial index if there " +
      "is one.",
  },
  where: { kind: "string", doc: "A condition on the attributes, in OGR SQL." },
  inferenceLimit: { kind: "int", min: 0, doc: "Accepted and ignored, since types come from the whole input." },
} as const satisfies Options;

const text = {
  ...database,
  encoding: {
    kind: "string",
    doc:
      "Such as `windows-1252` or `Shift_JIS`, where the file names none or a wrong one. It wins over a `.cpg`, but " +
      "not over a byte-order mark.",
  },
} as const satisfies Options;

const any = {
  ...text,
  multi: {
    kind: "boolean",
    doc:
      "GeoJSON's layout is detected unless this is given. `true` accepts only a sequence, and `false` one JSON " +
      "value.",
  },
} as const satisfies Options;

export const readOptions = { database, text, any };
