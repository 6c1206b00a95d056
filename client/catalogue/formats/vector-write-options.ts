import type { Options } from "../declarations.js";

const layer = {
  geomCol: { kind: "string", doc: "The geometry column. By default the first with a `_srid` companion." },
  sridCol: { kind: "string", doc: "The column of EPSG codes. By default `<geomCol>_srid`." },
  projCol: { kind: "string", doc: "The column of PROJ.4 text or WKT, used where the code is 0." },
  geometryType: { kind: "string", doc: "The layer's declared type, such as `MultiPolygon`." },
  layerName: { kind: "string", doc: "The layer's name." },
} as const satisfies Options;

const single = {
  ...layer,
  driverName: { kind: "string", aliases: ["driver"], doc: "The OGR driver, such as `FlatGeobuf`." },
  fileName: { kind: "string", doc: "The output's name, with the save path as its folder." },
} as const satisfies Options;

const zippable = {
  ...single,
  zip: { kind: "boolean", doc: "Writes one zip. A name that ends in .zip does so too." },
} as const satisfies Options;

export const writeOptions = {
  vector: zippable,
  shapefile: zippable,
  geojson: single,
  geojsonl: { ...layer, maxRecordsPerFile: { kind: "int", min: 0, doc: "The most features in one file, unless 0." } },
  gpkg: single,
  file_gdb: zippable,
} as const satisfies Readonly<Record<string, Options>>;
