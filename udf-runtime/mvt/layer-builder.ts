import { ByteWriter, varintLength } from "../bytes/byte-writer.js";
import { ByteTable } from "./byte-table.js";
import { FeatureTag, LayerTag, TILE_LAYER } from "./schema.js";

const delimitedLength = (length: number): number => 1 + varintLength(length) + length;

/** One layer of one tile, reused for the next. For each feature, give its id and attributes, and then its geometry. */
export class LayerBuilder {
  readonly keys = new ByteTable(LayerTag.key);
  readonly values = new ByteTable(LayerTag.value);
  private readonly head = new ByteWriter(64);
  private readonly features = new ByteWriter();
  private readonly tags = new ByteWriter(64);
  private readonly id = new ByteWriter(16);

  constructor(name: Uint8Array, extent: number) {
    this.rename(name, extent);
  }

  rename(name: Uint8Array, extent: number): void {
    const head = this.head;
    head.length = 0;
    head.byte(LayerTag.version);
    head.byte(2);
    head.byte(LayerTag.name);
    head.delimited(name);
    head.byte(LayerTag.extent);
    head.varint(extent);
  }

  get isEmpty(): boolean {
    return this.features.length === 0;
  }

  /** What `writeTo` would write. */
  get byteLength(): number {
    return this.isEmpty ? 0 : delimitedLength(this.bodyLength);
  }

  private get bodyLength(): number {
    return this.head.length + this.keys.fields.length + this.values.fields.length + this.features.length;
  }

  clear(): void {
    this.keys.clear();
    this.values.clear();
    this.features.length = 0;
    this.tags.length = 0;
    this.id.length = 0;
  }

  /** The id as a varint, which keeps all 64 bits. */
  setId(source: Uint8Array, start: number, end: number): void {
    this.id.byte(FeatureTag.id);
    this.id.append(source, start, end);
  }

  /** By their numbers in `keys` and `values`. */
  addAttribute(key: number, value: number): void {
    this.tags.varint(key);
    this.tags.varint(value);
  }

  endFeature(type: number, commands: Uint8Array, start: number, end: number): void {
    const { features, id, tags } = this;
    features.byte(LayerTag.feature);
    features.varint(
      id.length + (tags.length > 0 ? delimitedLength(tags.length) : 0) + 2 + delimitedLength(end - start),
    );
    features.append(id.bytes, 0, id.length);
    if (tags.length > 0) {
      features.byte(FeatureTag.tags);
      features.delimited(tags.bytes, 0, tags.length);
    }
    features.byte(FeatureTag.type);
    features.byte(type);
    features.byte(FeatureTag.geometry);
    features.delimited(commands, start, end);
    id.length = 0;
    tags.length = 0;
  }

  /** Appends the layer to a tile. A layer with no features writes nothing. */
  writeTo(tile: ByteWriter): void {
    if (this.isEmpty) return;
    tile.byte(TILE_LAYER);
    tile.varint(this.bodyLength);
    tile.append(this.head.bytes, 0, this.head.length);
    tile.append(this.keys.fields.bytes, 0, this.keys.fields.length);
    tile.append(this.values.fields.bytes, 0, this.values.fields.length);
    tile.append(this.features.bytes, 0, this.features.length);
  }
}
