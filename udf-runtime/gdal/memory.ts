/** Reading what GDAL's pointers point at. */

import { ffi } from "./builds.js";
import { cFunctions, type Pointer } from "./library.js";

const c = cFunctions({ VSIFree: ["void", "pointer"], CPLStrnlen: ["size", "pointer", "size"] });

const LONGEST_TEXT = 1 << 28;

/** A view, which must not be used once GDAL has released the memory. */
export const memoryAt = (address: Pointer, bytes: number): ArrayBuffer =>
  bytes === 0 ? new ArrayBuffer(0) : ffi().view(address, bytes);

/** A view of a C string, for text whose encoding is in doubt. */
export const bytesOfText = (address: Pointer): Buffer =>
  Buffer.from(memoryAt(address, c.CPLStrnlen(address, LONGEST_TEXT)));

/** A list of C strings that ends in NULL. */
export function textsAt(list: Pointer | null): string[] {
  const texts: string[] = [];
  for (let at = list; at !== null; at += 8n) {
    const [entry] = new BigUint64Array(memoryAt(at, 8));
    if (entry === 0n) break;
    texts.push(bytesOfText(entry).toString());
  }
  return texts;
}

/** Gives `call` a place for a pointer, and returns what it put there. */
export function pointerFrom(call: (place: BigUint64Array) => unknown): Pointer | null {
  const place = new BigUint64Array(1);
  call(place);
  return place[0] || null;
}

/** Text that the caller has to free, which this does. */
export function ownedText(address: Pointer | null): string {
  const text = address === null ? "" : bytesOfText(address).toString();
  free(address);
  return text;
}

export const free = (address: Pointer | null): void => c.VSIFree(address);
