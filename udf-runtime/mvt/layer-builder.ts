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
  private measuredBytes = 0;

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
    return this.features.length + this.measuredBytes === 0;
  }

  /** What `writeTo` would write. */
  get byteLength(): number {
    return this.isEmpty ? 0 : delimitedLength(this.bodyLength);
  }

  private get bodyLength(): number {
    return (
      this.head.length + this.keys.fields.length + this.values.fields.length + this.features.length + this.measuredBytes
    );
  }

  clear(): void {
    this.keys.clear();
    this.values.clear();
    this.features.length = 0;
    this.measuredBytes = 0;
    this.tags.length = 0;
    this.id.length = 0;
  }

  /** The id as a varint, which keeps all 64 bits. */
  setId(source: DataView, start: number, end: number): void {
    this.id.byte(FeatureTag.id);
    this.id.copy(source, start, end);
  }

  /** By their numbers in `keys` and `values`. */
  addAttribute(key: number, value: number): void {
    this.tags.varint(key);
    this.tags.varint(value);
  }

  endFeature(type: number, commands: DataView, start: number, end: number): void {
    const { features, id, tags } = this;
    features.byte(LayerTag.feature);
    features.varint(this.featureLength(end - start));
    if (id.length > 0) features.copy(id.view, 0, id.length);
    if (tags.length > 0) {
      features.byte(FeatureTag.tags);
      features.varint(tags.length);
      features.copy(tags.view, 0, tags.length);
    }
    features.byte(FeatureTag.type);
    features.byte(type);
    features.byte(FeatureTag.geometry);
    features.varint(end - start);
    features.copy(commands, start, end);
    id.length = 0;
    tags.length = 0;
  }

  /** In place of `endFeature`, where only `byteLength` is wanted. The layer must be cleared before it is written. */
  measureFeature(commandsLength: number): void {
    this.measuredBytes += delimitedLength(this.featureLength(commandsLength));
    this.id.length = 0;
    this.tags.length = 0;
  }

  private featureLength(commandsLength: number): number {
    const { id, tags } = this;
    return id.length + (tags.length > 0 ? delimitedLength(tags.length) : 0) + 2 + delimitedLength(commandsLength);
  }

  /** Appends the layer to a tile. A layer with no features writes nothing. */
  writeTo(tile: ByteWriter): void {
    if (this.isEmpty) return;
    tile.byte(TILE_LAYER);
    tile.varint(this.bodyLength);
    tile.copy(this.head.view, 0, this.head.length);
    tile.copy(this.keys.fields.view, 0, this.keys.fields.length);
    tile.copy(this.values.fields.view, 0, this.values.fields.length);
    tile.copy(this.features.view, 0, this.features.length);
  }
}
