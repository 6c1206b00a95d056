import { ByteWriter, viewOf } from "../bytes/byte-writer.js";
import { InputError, within } from "../input-error.js";
import type { ByteTable } from "./byte-table.js";
import { type LayerSpans, readFeature, readLayers } from "./encoded-layer.js";
import { LayerBuilder } from "./layer-builder.js";

/** Joins uncompressed vector tiles into one, with a layer for each name. Geometry, ids and extents stay as they are. */
export class TileMerger {
  private readonly layers = new Map<string, { readonly extent: number; readonly builder: LayerBuilder }>();
  private readonly spare: LayerBuilder[] = [];
  private readonly out = new ByteWriter();

  /** The result holds until the next call. */
  merge(tiles: Iterable<Buffer>): Buffer {
    for (const { builder } of this.layers.values()) this.spare.push(builder);
    this.layers.clear();
    for (const tile of tiles) {
      for (const layer of asVectorTile(() => readLayers(tile))) {
        const builder = this.builderFor(layer);
        asVectorTile(() => copyFeatures(tile, layer, builder));
      }
    }
    this.out.length = 0;
    for (const { builder } of this.layers.values()) builder.writeTo(this.out);
    return this.out.written();
  }

  private builderFor({ name, extent }: LayerSpans): LayerBuilder {
    const known = this.layers.get(name);
    if (known && known.extent !== extent) {
      throw new InputError(
        `layer "${name}" comes with the extents ${known.extent} and ${extent}, which cannot be merged. Use one.`,
      );
    }
    if (known) return known.builder;
    const builder = this.spare.pop() ?? new LayerBuilder(new Uint8Array(), extent);
    builder.clear();
    builder.rename(Buffer.from(name), extent);
    this.layers.set(name, { extent, builder });
    return builder;
  }
}

function asVectorTile<R>(read: () => R): R {
  try {
    return read();
  } catch (error) {
    throw within("it comes more than once, and one copy is not a vector tile", error);
  }
}

function copyFeatures(tile: Buffer, layer: LayerSpans, builder: LayerBuilder): void {
  const view = viewOf(tile);
  const keyAt = renumbering(view, layer.keys, builder.keys);
  const valueAt = renumbering(view, layer.values, builder.values);
  for (let feature = 0; feature < layer.features.length; feature += 2) {
    const { idStart, idEnd, type, commandsStart, commandsEnd, tags } = readFeature(tile, layer, feature);
    if (idEnd > idStart) builder.setId(view, idStart, idEnd);
    for (let tag = 0; tag < tags.length; tag += 2) builder.addAttribute(keyAt(tags[tag]), valueAt(tags[tag + 1]));
    builder.endFeature(type, view, commandsStart, commandsEnd);
  }
}

/** Each is looked up once, or a long one that many features share would take time out of proportion to the tile. */
function renumbering(tile: DataView, spans: readonly number[], table: ByteTable): (span: number) => number {
  const numbers = new Array<number | undefined>(spans.length / 2);
  return (span) => {
    const number = numbers[span >> 1] ?? table.intern(tile, spans[span], spans[span + 1]);
    numbers[span >> 1] = number;
    return number;
  };
}
