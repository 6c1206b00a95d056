import type { LayerSettings } from "../../../client/catalogue/stages.js";
import { ByteReader } from "../../bytes/byte-reader.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { writePlaceholder } from "../cut/placeholders.js";
import { LayerBuilder } from "../layer-builder.js";
import { DEFAULT_EXTENT } from "../schema.js";
import { type Bucket, SPECK_CELL } from "./bucket.js";
import type { Records } from "./records.js";

export interface BuiltTile {
  /** Uncompressed, and valid until the next tile is built. */
  readonly bytes: Uint8Array;
  readonly dropped: number;
  readonly merged: number;
}

/** Encodes a tile from its records, with one table of keys and one of values for each layer. */
export class TileBuilder {
  private readonly layers: readonly LayerBuilder[];
  /** For each input, its layer and its keys. Inputs of one name share a layer. */
  private readonly inputs: readonly { readonly layer: LayerBuilder; readonly keys: readonly Uint8Array[] }[];
  private readonly reader = new ByteReader(new Uint8Array());
  private readonly placeholder = new ByteWriter();
  private readonly out = new ByteWriter();

  constructor(
    settings: readonly LayerSettings[],
    private readonly records: Records,
  ) {
    const byName = new Map(settings.map(({ name }) => [name, new LayerBuilder(Buffer.from(name), DEFAULT_EXTENT)]));
    this.layers = [...byName.values()];
    this.inputs = settings.map(({ name, attributes }) => ({
      layer: byName.get(name) as LayerBuilder,
      keys: attributes.map((attribute) => Buffer.from(attribute)),
    }));
  }

  build(bucket: Bucket): BuiltTile {
    const all = bucket.all();
    const kept = bucket.dropped === 0 && this.encode(all) <= bucket.budget ? all : this.thin(all, bucket.budget);
    this.out.length = 0;
    for (const layer of this.layers) layer.writeTo(this.out);

    const features = (offsets: Iterable<number>): number => {
      let count = 0;
      for (const record of offsets) count += this.records.isSpeck(record) ? this.records.speckCount(record) : 1;
      return count;
    };
    const shown = bucket.specks ? features(kept) : kept.length;
    const dropped = bucket.dropped + (kept === all ? 0 : features(all) - shown);
    return { bytes: this.out.written(), dropped, merged: shown - kept.length };
  }

  /** Encodes the records of the highest priority that fit, and always one. */
  private thin(all: readonly number[], budget: number): number[] {
    const ranked = all.toSorted(this.records.byPriority);
    this.clear();
    let count = 0;
    for (; count < ranked.length; count++) {
      this.add(ranked[count]);
      if (this.byteLength > budget) break;
    }
    // In drawing order the values get other numbers, whose varints may be longer.
    for (; ; count = Math.floor(count * 0.99)) {
      const kept = ranked.slice(0, Math.max(1, count));
      if (this.encode(kept) <= budget || count <= 1) return kept;
    }
  }

  private encode(offsets: number[]): number {
    this.clear();
    for (const record of offsets.sort(this.records.inDrawingOrder)) this.add(record);
    return this.byteLength;
  }

  private get byteLength(): number {
    let total = 0;
    for (const layer of this.layers) total += layer.byteLength;
    return total;
  }

  private clear(): void {
    for (const layer of this.layers) if (!layer.isEmpty) layer.clear();
  }

  private add(record: number): void {
    const { records, reader } = this;
    const { layer, keys } = this.inputs[records.layer(record)];
    const bytes = records.bytes;
    reader.bytes = bytes;
    reader.at = records.properties(record);
    reader.end = records.geometry(record);
    const id = reader.delimited();
    if (reader.at > id) layer.setId(bytes, id, reader.at);
    while (reader.at < reader.end) {
      const key = keys[reader.varint()];
      layer.addAttribute(
        layer.keys.intern(key, 0, key.length),
        layer.values.intern(bytes, reader.delimited(), reader.at),
      );
    }

    const type = records.type(record);
    if (records.isSpeck(record)) {
      const area = Math.min(records.speckArea(record), SPECK_CELL * SPECK_CELL);
      this.placeholder.length = 0;
      writePlaceholder(type, records.speckX(record), records.speckY(record), area, DEFAULT_EXTENT, this.placeholder);
      layer.endFeature(type, this.placeholder.bytes, 0, this.placeholder.length);
    } else {
      layer.endFeature(type, bytes, reader.end, records.end(record));
    }
  }
}
