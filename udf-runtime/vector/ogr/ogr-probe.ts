import type { Layer } from "../../gdal/layer.js";
import { InputError, within } from "../../input-error.js";
import { chooseLayer } from "../layer-choice.js";
import { type FoundAttribute, FURTHER_GEOMETRY, geometryColumns } from "../schema/attribute.js";
import type { Crs } from "../schema/crs.js";
import { crsFromGdal } from "../schema/known-crs.js";
import * as kinds from "../schema/value-kinds.js";
import type { VectorOptions } from "../vector-options.js";
import { datasetsIn, type OgrFile } from "./ogr-file.js";
import { type OgrRange, rangesOf } from "./ogr-range.js";
import { decodedText } from "./ogr-text.js";
import { type Opening, openingFor, withDataset } from "./opening.js";

export interface OgrProbe {
  format: "ogr";
  file: OgrFile;
  driver?: string;
  scanBytes: number;
}

/** What reading a layer takes. */
export interface OgrLayer {
  file: OgrFile;
  opening: Opening;
  index: number;
  /** Its fields in order, and then three for each geometry but the first. */
  attributes: FoundAttribute[];
  /** One for each geometry. */
  crs: Crs[];
  /** Of one feature. */
  typicalBytes: number;
}

export interface OgrFindings extends OgrLayer {
  format: "ogr";
  /** The first geometry's name, unless the layer has none. */
  geometry?: string;
  ranges: OgrRange[];
  largestFeatureBytes: number;
}

const KINDS: Readonly<Record<string, number>> = {
  Boolean: kinds.BOOLEAN,
  Integer: kinds.INT,
  Integer64: kinds.BIGINT,
  Real: kinds.DOUBLE,
  Date: kinds.DATE,
  Time: kinds.TIMESTAMP,
  DateTime: kinds.TIMESTAMP,
  Binary: kinds.BINARY,
};

/** These have their columns and their count in a header. */
const INDEXED = /\.(gpkg|gdb|fgb)$/i;
/** Finding the largest feature would mean reading them all. Among so few, any one may be most of the file. */
const FEW_FEATURES = 50_000;

export async function listOgr(files: readonly string[], driver: string | undefined): Promise<OgrProbe[]> {
  const probes: OgrProbe[] = [];
  for (const path of files) {
    for (const file of await datasetsIn(path, driver)) {
      probes.push({ format: "ogr", file, driver, scanBytes: INDEXED.test(file.name) ? 0 : file.bytes });
    }
  }
  return probes;
}

/** The names of the layers that have geometry. */
export const ogrLayers = ({ file, driver }: OgrProbe): string[] =>
  withDataset(file, openingFor(file, driver), (dataset) =>
    dataset.layers().flatMap((layer) => (layer.geometryFields().length > 0 ? [layer.name] : [])),
  );

export function inspectOgr({ file, driver }: OgrProbe, options: VectorOptions): OgrFindings {
  const opening = openingFor(file, driver);
  return withDataset(file, opening, (dataset) => {
    const layers = dataset.layers();
    if (layers.length === 0) throw new InputError(`${file.name}: has no vector layer. Check the path and the format.`);
    const index = chooseLayer(
      file.name,
      layers.map(({ name }) => name),
      options,
    );
    const layer = layers[index];
    const geometries = layer.geometryFields();
    const names = geometries.map(({ name }, position) => name || `geom_${position}`);
    const further = names.slice(1).flatMap((name) =>
      geometryColumns(name).map((column, i) => ({
        name: column,
        repeat: FURTHER_GEOMETRY,
        kinds: i === 0 && options.asWKB ? kinds.BINARY : kinds.TEXT,
      })),
    );
    const { features, ranges } = rangesOf(file, opening.driver, dataset, layer, Boolean(options.bbox));
    const typicalBytes = Math.ceil(file.bytes / Math.max(1, features ?? FEW_FEATURES));
    return {
      format: "ogr",
      file,
      opening,
      index,
      attributes: [...attributesOf(file, layer, options), ...further],
      geometry: names[0],
      crs: geometries.map(({ crs }) => crsFromGdal(crs)),
      typicalBytes,
      ranges,
      largestFeatureBytes: (features ?? 0) <= FEW_FEATURES ? file.bytes : typicalBytes,
    };
  });
}

function attributesOf(file: OgrFile, layer: Layer, { encoding }: VectorOptions): FoundAttribute[] {
  const seen = new Map<string, number>();
  return layer.fields().map((field, position) => {
    try {
      const name = decodedText(field.name, encoding);
      const repeat = seen.get(name) ?? 0;
      seen.set(name, repeat + 1);
      const item = KINDS[field.type.replace(/List$/, "")] ?? kinds.TEXT;
      return { name, repeat, kinds: field.type.endsWith("List") ? kinds.LIST | (item << kinds.ITEM_SHIFT) : item };
    } catch (error) {
      throw within(`${file.name}: the name of column ${position + 1}`, error);
    }
  });
}
