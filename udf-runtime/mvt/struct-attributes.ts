import { ByteWriter, viewOf } from "../bytes/byte-writer.js";
import type { Struct } from "../columns/value.js";
import { InputError } from "../input-error.js";
import { writeValue } from "./attributes.js";
import type { LayerBuilder } from "./layer-builder.js";

/** A struct's fields as a feature's attributes, encoded once for all the tiles that the feature goes into. */
export class StructAttributes {
  private names: readonly string[] = [];
  private keys: readonly DataView[] = [];
  private readonly values = new ByteWriter();
  private readonly ends: number[] = [];

  load(struct: Struct | null): void {
    this.values.length = 0;
    this.ends.length = 0;
    if (!struct) return;
    if (struct.names !== this.names) this.rename(struct.names);
    for (const value of struct.values) {
      writeValue(value, this.values);
      this.ends.push(this.values.length);
    }
  }

  addTo(layer: LayerBuilder): void {
    for (let field = 0, start = 0; field < this.ends.length; start = this.ends[field++]) {
      if (this.ends[field] === start) continue;
      const key = layer.keys.intern(this.keys[field], 0, this.keys[field].byteLength);
      layer.addAttribute(key, layer.values.intern(this.values.view, start, this.ends[field]));
    }
  }

  private rename(names: readonly string[]): void {
    const repeated = names.find((name, index) => names.indexOf(name) !== index);
    if (repeated !== undefined) throw new InputError(`two attributes are named "${repeated}". Rename one.`);
    this.names = names;
    this.keys = names.map((name) => viewOf(Buffer.from(name)));
  }
}
