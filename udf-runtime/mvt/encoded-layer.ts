/** Finds the parts of an encoded tile, without decoding geometry or values. A span is two numbers: start and end. */

import { ByteReader } from "../bytes/byte-reader.js";
import { InputError } from "../input-error.js";
import { DEFAULT_EXTENT, FeatureTag, LayerTag, TILE_LAYER } from "./schema.js";

export interface LayerSpans {
  name: string;
  extent: number;
  readonly keys: number[];
  readonly values: number[];
  readonly features: number[];
}

export function readLayers(tile: Buffer): LayerSpans[] {
  const layers: LayerSpans[] = [];
  for (const reader = new ByteReader(tile); reader.at < reader.end; ) {
    const tag = reader.varint();
    if (tag === TILE_LAYER) layers.push(readLayer(tile, new ByteReader(tile, reader.delimited(), reader.at)));
    else reader.skipField(tag);
  }
  if (layers.length === 0) throw new InputError("it has no layers.");
  return layers;
}

function readLayer(tile: Buffer, reader: ByteReader): LayerSpans {
  const layer: LayerSpans = { name: "", extent: DEFAULT_EXTENT, keys: [], values: [], features: [] };
  while (reader.at < reader.end) {
    const tag = reader.varint();
    if (tag === LayerTag.name) layer.name = tile.toString("utf8", reader.delimited(), reader.at);
    else if (tag === LayerTag.extent) layer.extent = reader.varint();
    else if (tag === LayerTag.feature) layer.features.push(reader.delimited(), reader.at);
    else if (tag === LayerTag.key) layer.keys.push(reader.delimited(), reader.at);
    else if (tag === LayerTag.value) layer.values.push(reader.delimited(), reader.at);
    else reader.skipField(tag);
  }
  if (layer.extent > 0xffffffff) throw new InputError("a layer's extent does not fit in 32 bits.");
  return layer;
}

export interface FeatureSpans {
  idStart: number;
  idEnd: number;
  type: number;
  commandsStart: number;
  commandsEnd: number;
  /** Pairs of a key's and a value's offsets in the layer's lists of spans. */
  readonly tags: number[];
}

/** `feature` is an offset in `layer.features`. */
export function readFeature(tile: Buffer, layer: LayerSpans, feature: number): FeatureSpans {
  const spans: FeatureSpans = { idStart: 0, idEnd: 0, type: 0, commandsStart: 0, commandsEnd: 0, tags: [] };
  const reader = new ByteReader(tile, layer.features[feature], layer.features[feature + 1]);
  while (reader.at < reader.end) {
    const tag = reader.varint();
    if (tag === FeatureTag.id) {
      spans.idStart = reader.at;
      reader.varint();
      spans.idEnd = reader.at;
    } else if (tag === FeatureTag.type) {
      spans.type = reader.varint();
    } else if (tag === FeatureTag.geometry) {
      spans.commandsStart = reader.delimited();
      spans.commandsEnd = reader.at;
    } else if (tag === FeatureTag.tags) {
      for (const tags = new ByteReader(tile, reader.delimited(), reader.at); tags.at < tags.end; ) {
        const key = 2 * tags.varint();
        const value = 2 * tags.varint();
        if (key >= layer.keys.length || value >= layer.values.length)
          throw new InputError("a feature names a key or value that is not there.");
        spans.tags.push(key, value);
      }
    } else {
      reader.skipField(tag);
    }
  }
  if (spans.type > 3) throw new InputError("a feature has an unknown type.");
  return spans;
}
