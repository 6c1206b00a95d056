import type { Options } from "../declarations.js";

const database = {
  driverName: { kind: "string", aliases: ["driver"], doc: "The OGR driver, such as `KML`. Detected unless given." },
  asWKB: { kind: "boolean", default: true, doc: "`false` gives geometry as WKT." },
  chunkSize: { kind: "int", default: 10_000, min: 1, doc: "The most rows in one batch." },
  layerName: { kind: "string", doc: "The layer to read. Wins over `layerNumber`." },
  layerNumber: { kind: "int", min: 0, aliases: ["layerN"], doc: "The layer to read, counted from 0." },
  bbox: { kind: "string", doc: "`xmin,ymin,xmax,ymax` in the layer's CRS. Keeps the features that meet it." },
  where: { kind: "string", doc: "A condition on the attributes, in OGR SQL." },
  inferenceLimit: { kind: "int", min: 0, doc: "Changes nothing: types come from the whole input, never a sample." },
} as const satisfies Options;

const text = {
  ...database,
  encoding: { kind: "string", doc: "The text's encoding, where the file names none or a wrong one." },
} as const satisfies Options;

const any = {
  ...text,
  multi: { kind: "boolean", doc: "For GeoJSON, `true` insists on a sequence of features, `false` on one document." },
} as const satisfies Options;

export const readOptions = { database, text, any };
