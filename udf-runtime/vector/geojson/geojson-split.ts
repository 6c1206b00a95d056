import type { Field } from "../../../client/catalogue/stages.js";
import type { DataType } from "../../../client/catalogue/types.js";
import type { ColumnBuilder } from "../../columns/builders.js";
import { ByteReader } from "../files/byte-reader.js";
import { changed, type Source } from "../files/source.js";
import { RowBatch } from "../row-batch.js";
import { attributesOf, type ColumnNames, FEATURE_ID } from "../schema/attribute.js";
import type { Crs } from "../schema/crs.js";
import type { VectorOptions } from "../vector-options.js";
import type { Property } from "./feature-parser.js";
import { FeatureWalker } from "./feature-walker.js";
import type { FeatureRange } from "./geojson-findings.js";
import { pushValue } from "./json-value.js";

export interface GeoJsonSplit extends FeatureRange {
  format: "geojson";
  source: Source;
  crs: Crs;
  names: ColumnNames;
}

/** Without a property for the feature's own id. */
interface Target {
  slot: number;
  type: DataType;
  property: Property | undefined;
}

export async function* readGeoJson(
  split: GeoJsonSplit,
  fields: readonly Field[],
  options: VectorOptions,
): AsyncGenerator<ColumnBuilder[]> {
  const reader = await ByteReader.open(split.source);
  try {
    const batch = new RowBatch(fields, split.names, split.crs, options);
    const walker = new FeatureWalker(reader, split.start, split.start + split.bytes, split.context, undefined);
    const targets = attributesOf(fields, split.names).map(({ name, repeat, slot, type }) => {
      return { slot, type, property: repeat === FEATURE_ID ? undefined : walker.feature.property(name) };
    });
    for (let left = split.count; left > 0; ) {
      if (batch.full) yield batch.take();
      else if (!(await walker.load())) throw changed(split.source);
      left -= fill(batch, walker, targets, left);
    }
    await reader.checkUnchanged();
    if (batch.rows > 0) yield batch.take();
  } finally {
    await reader.close();
  }
}

/** Adds up to `most` features, until the batch is full or the window is used up, and says how many. */
function fill(batch: RowBatch, walker: FeatureWalker, targets: readonly Target[], most: number): number {
  const { json, feature } = walker;
  let count = 0;
  for (; count < most && !batch.full && walker.next(batch.wkb); count++) {
    if (!batch.keeps(feature.hasGeometry)) continue;
    for (const { slot, type, property } of targets) {
      const column = batch.columns[slot];
      if (property === undefined || feature.has(property)) pushValue(json, property ?? feature.id, column, type);
      else column.pushNull();
    }
    batch.endRow(feature.hasGeometry, walker.position - walker.featureStart);
  }
  return count;
}
