import type { CutSettings } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { hashBytes } from "../../bytes/hash.js";
import type { InputColumn } from "../../columns/input.js";
import { Decimal, describe, type Value } from "../../columns/value.js";
import { InputError, within } from "../../input-error.js";
import { writeColumnValue } from "../attributes.js";
import { hashPriority, type Stem } from "./bundle.js";
import { writeOrderKey } from "./order-key.js";

export interface StemColumns {
  readonly id: InputColumn | undefined;
  readonly order: readonly InputColumn[];
  readonly attributes: readonly InputColumn[];
}

/** Encodes what a feature's pieces share, once. */
export class StemWriter {
  private readonly value = new ByteWriter();

  constructor(private readonly settings: CutSettings) {}

  write({ id, order, attributes }: StemColumns, row: number, geometryHash: number, stem: Stem): void {
    const { layer, descending } = this.settings;
    const { value } = this;
    const out = stem.bytes;
    out.length = 0;
    out.byte(layer >> 8);
    out.byte(layer & 0xff);
    for (let i = 0; i < order.length; i++) writeOrderKey(order[i], row, descending[i], out);
    out.uint32(0);
    stem.keyLength = out.length;

    value.length = 0;
    if (id && !id.isNull(row)) value.bigVarint(featureId(id.value(row)));
    out.delimited(value.bytes, 0, value.length);
    stem.attributeCount = 0;
    for (let i = 0; i < attributes.length; i++) {
      value.length = 0;
      try {
        writeColumnValue(attributes[i], row, value);
      } catch (error) {
        throw within(`column "${this.settings.layers[layer].attributes[i]}"`, error);
      }
      if (value.length === 0) continue;
      out.varint(i);
      out.varint(value.length);
      out.copy(value.view, 0, value.length);
      stem.attributeCount++;
    }

    const hash = hashBytes(out.bytes, stem.keyLength, out.length, geometryHash);
    out.view.setUint32(stem.keyLength - 4, hash);
    stem.priority = hashPriority(hash);
  }
}

/** Files often keep ids as text or as doubles, so those count where they are whole numbers. */
function featureId(value: Value): bigint {
  const text = value instanceof Decimal ? value.text : value;
  let id = -1n;
  if (typeof text === "bigint") id = text;
  else if (typeof text === "number" && Number.isSafeInteger(text)) id = BigInt(text);
  else if (typeof text === "string" && /^\d{1,20}(\.0*)?$/.test(text)) id = BigInt(text.split(".")[0]);
  if (id >= 0n && id < 1n << 64n) return id;
  const found = typeof text === "string" || typeof text === "bigint" ? `"${text}"` : describe(value);
  throw new InputError(`the id column holds ${found}, but an id must be a whole number from 0 to 2^64 - 1.`);
}
