import { InputError } from "../input-error.js";
import { readFeature, readLayers } from "./encoded-layer.js";
import { ValueTag } from "./schema.js";

/** An entry of TileJSON's `vector_layers`. */
export interface VectorLayer {
  readonly id: string;
  readonly minzoom: number;
  readonly maxzoom: number;
  readonly fields: Readonly<Record<string, string>>;
}

interface Seen {
  minzoom: number;
  maxzoom: number;
  readonly fields: Map<string, string>;
}

const byName = <V>(entries: Iterable<[string, V]>): [string, V][] => [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

/** The layers and fields that some tiles hold. The order in which they are seen makes no difference. */
export class LayerSurvey {
  private readonly layers = new Map<string, Seen>();

  /** Bytes that are not a vector tile say nothing, and are not an error: an archive stores what it is given. */
  addTile(tile: Buffer, zoom: number): void {
    try {
      for (const layer of readLayers(tile)) {
        const seen = this.layer(layer.name, zoom, zoom);
        const types: (string | undefined)[] = [];
        for (let feature = 0; feature < layer.features.length; feature += 2) {
          const { tags } = readFeature(tile, layer, feature);
          for (let tag = 0; tag < tags.length; tag += 2) {
            types[tags[tag] / 2] = joined(types[tags[tag] / 2], typeOfValue(tile[layer.values[tags[tag + 1]]]));
          }
        }
        types.forEach((type, key) => {
          if (type) addField(seen, tile.toString("utf8", layer.keys[2 * key], layer.keys[2 * key + 1]), type);
        });
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  addLayers(layers: readonly VectorLayer[]): void {
    for (const { id, minzoom, maxzoom, fields } of layers) {
      const seen = this.layer(id, minzoom, maxzoom);
      for (const [name, type] of Object.entries(fields)) addField(seen, name, type);
    }
  }

  result(): VectorLayer[] {
    return byName(this.layers).map(([id, seen]) => ({ id, ...seen, fields: Object.fromEntries(byName(seen.fields)) }));
  }

  private layer(name: string, minzoom: number, maxzoom: number): Seen {
    const seen = this.layers.get(name) ?? { minzoom, maxzoom, fields: new Map() };
    seen.minzoom = Math.min(seen.minzoom, minzoom);
    seen.maxzoom = Math.max(seen.maxzoom, maxzoom);
    this.layers.set(name, seen);
    return seen;
  }
}

function addField({ fields }: Seen, name: string, type: string): void {
  fields.set(name, joined(fields.get(name), type));
}

const joined = (known: string | undefined, type: string): string =>
  known === undefined || known === type ? type : "Mixed";

function typeOfValue(tag: number): string {
  if (tag === ValueTag.string) return "String";
  return tag === ValueTag.bool ? "Boolean" : "Number";
}
