/** The start of a geometry's WKT, from the start of its WKB. A whole outline never has to leave the server. */

import { TYPE_NAMES } from "../../catalogue/geometry-names.js";

const [POINT, LINE, POLYGON, COLLECTION] = [1, 2, 3, 7];
const [EWKB_Z, EWKB_M, EWKB_SRID] = [0x8000_0000, 0x4000_0000, 0x2000_0000];
const DIGITS = 8;

/** Undefined unless the bytes begin as WKB or EWKB. It is cut after the first vertex that takes it past `width`. */
export function shortWkt(bytes: Uint8Array, width: number): string | undefined {
  let text = "";
  try {
    for (const piece of new WkbText(bytes).whole()) {
      if (piece === ", " && text.length > width) return `${text}, …`;
      text += piece;
    }
    return text;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Throws a `RangeError` at what is not WKB, as a `DataView` does past its end. */
class WkbText {
  readonly #view: DataView;
  #at = 0;
  #isLittle = true;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  *whole(): Generator<string> {
    yield* this.#geometry(true);
    if (this.#at < this.#view.byteLength) throw new RangeError("Bytes follow the geometry.");
  }

  *#geometry(isNamed: boolean): Generator<string> {
    const order = this.#view.getUint8(this.#at++);
    this.#isLittle = order === 1;
    const code = this.#count();
    const iso = code & 0x1fff_ffff;
    const [type, thousands] = [iso % 1000, Math.floor(iso / 1000)];
    if (order > 1 || type < POINT || type > COLLECTION || thousands > 3) throw new RangeError("No such geometry.");
    const extras = `${code & EWKB_Z || thousands & 1 ? "Z" : ""}${code & EWKB_M || thousands & 2 ? "M" : ""}`;
    if (code & EWKB_SRID) yield `SRID=${this.#count()};`;
    if (isNamed) yield `${TYPE_NAMES[type].toUpperCase()} ${extras && `${extras} `}`;

    const vertex = (): string[] => [Array.from({ length: 2 + extras.length }, () => this.#number()).join(" ")];
    if (type === POINT) {
      const [place] = vertex();
      yield place.startsWith("NaN NaN") ? "EMPTY" : `(${place})`;
    } else if (type === LINE) yield* this.#list(vertex);
    else if (type === POLYGON) yield* this.#list(() => this.#list(vertex));
    else yield* this.#list(() => this.#geometry(type === COLLECTION));
  }

  *#list(item: () => Iterable<string>): Generator<string> {
    const count = this.#count();
    for (let index = 0; index < count; index++) {
      yield index === 0 ? "(" : ", ";
      yield* item();
    }
    yield count === 0 ? "EMPTY" : ")";
  }

  #count(): number {
    this.#at += 4;
    return this.#view.getUint32(this.#at - 4, this.#isLittle);
  }

  #number(): number {
    this.#at += 8;
    return Number(this.#view.getFloat64(this.#at - 8, this.#isLittle).toPrecision(DIGITS));
  }
}
