import type { LayerSettings } from "../../../client/catalogue/stages.js";
import { ByteReader } from "../../bytes/byte-reader.js";
import { ByteWriter, viewOf } from "../../bytes/byte-writer.js";
import { writePlaceholder } from "../cut/placeholders.js";
import { LayerBuilder } from "../layer-builder.js";
import { DEFAULT_EXTENT } from "../schema.js";
import type { Bucket } from "./bucket.js";
import { SPECK_CELL } from "./bundle.js";
import type { Records } from "./records.js";

export interface BuiltTile {
  /** Uncompressed, and valid until the next tile is built. */
  readonly bytes: ByteWriter;
  readonly dropped: number;
  readonly merged: number;
}

interface Input {
  readonly layer: LayerBuilder;
  readonly keys: readonly DataView[];
  /** Each key's number in the layer, or -1 until it has one. */
  readonly keyNumbers: Int32Array;
}

/** In drawing order the values get other numbers, whose varints may be longer. This much room mostly allows for that. */
const FILLED_SHARE = 0.998;

/** Encodes a tile from its records, with one table of keys and one of values for each layer. */
export class TileBuilder {
  private readonly layers: readonly LayerBuilder[];
  /** Inputs of one name share a layer. */
  private readonly inputs: readonly Input[];
  private readonly placeholder = new ByteWriter();
  private readonly out = new ByteWriter();
  private readonly properties = new ByteReader(new Uint8Array());

  constructor(settings: readonly LayerSettings[]) {
    const byName = new Map(settings.map(({ name }) => [name, new LayerBuilder(Buffer.from(name), DEFAULT_EXTENT)]));
    this.layers = [...byName.values()];
    this.inputs = settings.map(({ name, attributes }) => ({
      layer: byName.get(name) as LayerBuilder,
      keys: attributes.map((attribute) => viewOf(Buffer.from(attribute))),
      keyNumbers: new Int32Array(attributes.length).fill(-1),
    }));
  }

  build(bucket: Bucket): BuiltTile {
    bucket.close();
    const { records, members, count, budget } = bucket;
    const offered = featuresIn(records, members, count);
    const mayFit = bucket.dropped === 0 && bucket.leastBytes <= budget;
    const kept = mayFit && this.encode(records, members, count) <= budget ? count : this.thin(bucket);
    this.out.length = 0;
    for (const layer of this.layers) layer.writeTo(this.out);
    const shown = kept === count ? offered : featuresIn(records, members, kept);
    return { bytes: this.out, dropped: bucket.dropped + offered - shown, merged: shown - kept };
  }

  /** Encodes the members of the highest priority that fit, and always one. They come first, and this gives their count. */
  private thin({ records, members, count, budget }: Bucket): number {
    records.sortByPriority(members, count);
    this.clear();
    let kept = 0;
    for (; kept < count; kept++) {
      this.add(records, members[kept], false);
      if (this.byteLength > FILLED_SHARE * budget) break;
    }
    for (; ; kept = Math.floor(kept * 0.99)) {
      if (this.encode(records, members, Math.max(1, kept)) <= budget || kept <= 1) return Math.max(1, kept);
      records.sortByPriority(members, kept);
    }
  }

  private encode(records: Records, members: Int32Array, count: number): number {
    this.clear();
    records.sortForDrawing(members, count);
    for (let i = 0; i < count; i++) this.add(records, members[i], true);
    return this.byteLength;
  }

  private get byteLength(): number {
    let total = 0;
    for (let i = 0; i < this.layers.length; i++) total += this.layers[i].byteLength;
    return total;
  }

  private clear(): void {
    for (const { layer, keyNumbers } of this.inputs) if (!layer.isEmpty) keyNumbers.fill(-1);
    for (const layer of this.layers) if (!layer.isEmpty) layer.clear();
  }

  private add(records: Records, record: number, writes: boolean): void {
    const { layer, keys, keyNumbers } = this.inputs[records.layer(record)];
    const { properties } = this;
    const { view } = records;
    const geometry = records.geometry(record);
    properties.bytes = records.bytes;
    properties.at = records.properties(record);
    properties.end = geometry;
    const id = properties.delimited();
    if (properties.at > id) layer.setId(view, id, properties.at);
    while (properties.at < geometry) {
      const key = properties.varint();
      if (keyNumbers[key] < 0) keyNumbers[key] = layer.keys.intern(keys[key], 0, keys[key].byteLength);
      layer.addAttribute(keyNumbers[key], layer.values.intern(view, properties.delimited(), properties.at));
    }

    const type = records.type(record);
    if (records.isSpeck(record)) {
      const area = Math.min(records.speckArea(record), SPECK_CELL * SPECK_CELL);
      this.placeholder.length = 0;
      writePlaceholder(type, records.speckX(record), records.speckY(record), area, DEFAULT_EXTENT, this.placeholder);
      if (writes) layer.endFeature(type, this.placeholder.view, 0, this.placeholder.length);
      else layer.measureFeature(this.placeholder.length);
    } else if (writes) {
      layer.endFeature(type, view, geometry, records.end(record));
    } else {
      layer.measureFeature(records.end(record) - geometry);
    }
  }
}

function featuresIn(records: Records, members: Int32Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += records.isSpeck(members[i]) ? records.speckCount(members[i]) : 1;
  return total;
}
