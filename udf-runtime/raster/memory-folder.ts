import { memoryAt } from "../gdal/memory.js";
import { withStoreAddresses } from "../gdal/store-files.js";
import { c } from "./c-api.js";

let made = 0;

/** A folder of GDAL's in-memory files, so that side files go when it does. */
export class MemoryFolder implements Disposable {
  readonly path = `/vsimem/gbx-${++made}`;
  /** GDAL reads these where they are, so they must not be collected. */
  private readonly lent: Uint8Array[] = [];

  constructor() {
    c.VSIMkdir(this.path, 0o700);
  }

  /** Gives the file's path. The bytes must not change while it exists. */
  lend(name: string, bytes: Uint8Array): string {
    this.lent.push(bytes);
    c.VSIFCloseL(c.VSIFileFromMemBuffer(`${this.path}/${name}`, bytes, bytes.length, 0));
    return `${this.path}/${name}`;
  }

  copyOf(name: string): Uint8Array {
    const length = new BigUint64Array(1);
    const address = c.VSIGetMemFileBuffer(`${this.path}/${name}`, length, 0);
    return address === null ? new Uint8Array() : new Uint8Array(memoryAt(address, Number(length[0]))).slice();
  }

  [Symbol.dispose](): void {
    c.VSIRmdirRecursive(this.path);
  }
}

/** The names of in-memory files would mean nothing to the user, and differ from run to run. */
export const withoutAddresses = (text: string): string =>
  withStoreAddresses(text).replace(/\/vsimem\/gbx-[\w-]+\//g, "");
