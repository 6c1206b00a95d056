import type { Pointer } from "../gdal/library.js";
import { checked, NO_REASON } from "../gdal/reports.js";
import { InputError } from "../input-error.js";
import { c, tagsOf } from "./c-api.js";
import type { Window } from "./geo-transform.js";
import { withoutAddresses } from "./memory-folder.js";
import { type Size, stripsOf } from "./windows.js";

const [READ, WRITE] = [0, 1];
const [BYTE, FLOAT64] = [1, 7];
const ALPHA_BAND = 6;
const [ALL_VALID, BY_ALPHA, BY_NODATA] = [0x01, 0x04, 0x08];
export const ONE_FOR_ALL_BANDS = 0x02;

/** A band, which lasts as long as its raster is open. */
export class Band {
  constructor(
    readonly handle: Pointer,
    /** What errors call its raster. */
    private readonly owner: string,
  ) {}

  /** GDAL's name, such as `Byte` or `Float32`. */
  get type(): string {
    return c.GDALGetDataTypeName(c.GDALGetRasterDataType(this.handle)) ?? "Unknown";
  }

  get isFloat(): boolean {
    return this.type.startsWith("Float");
  }

  get isComplex(): boolean {
    return this.type.startsWith("C");
  }

  get pixelBytes(): number {
    return c.GDALGetDataTypeSizeBytes(c.GDALGetRasterDataType(this.handle));
  }

  get noData(): number | undefined {
    const isSet = new Int32Array(1);
    const value = c.GDALGetRasterNoDataValue(this.handle, isSet);
    return isSet[0] ? value : undefined;
  }

  get isAlpha(): boolean {
    return c.GDALGetRasterColorInterpretation(this.handle) === ALPHA_BAND;
  }

  get hasPalette(): boolean {
    return c.GDALGetRasterColorTable(this.handle) !== null;
  }

  /** What marks its invalid pixels. */
  get validity(): "nothing" | "nodata" | "alpha" | "mask" {
    const flags = c.GDALGetMaskFlags(this.handle);
    return flags & ALL_VALID ? "nothing" : flags & BY_NODATA ? "nodata" : flags & BY_ALPHA ? "alpha" : "mask";
  }

  /** 0 where a pixel is invalid. */
  get mask(): Band {
    return new Band(c.GDALGetMaskBand(this.handle) as Pointer, this.owner);
  }

  tags(): Map<string, string> {
    return tagsOf(this.handle);
  }

  /** The values as they are stored, row by row. */
  stored(window: Window, into = new Float64Array(window.width * window.height)): Float64Array {
    if (this.isComplex) throw new InputError(`${this.owner} has complex numbers, which cannot be measured.`);
    return this.transfer(READ, window, into, FLOAT64);
  }

  /** The same, with NaN for each pixel that is not valid. */
  values(window: Window, into?: Float64Array<ArrayBuffer>): Float64Array {
    const values = this.stored(window, into);
    const { validity, noData } = this;
    if (validity === "nodata" && !this.isFloat) {
      for (let i = 0; i < values.length; i++) if (values[i] === noData) values[i] = Number.NaN;
    } else if (validity !== "nothing") {
      // GDAL allows for the rounding of a float's nodata value.
      const mask = this.mask.transfer(READ, window, new Uint8Array(values.length), BYTE);
      for (let i = 0; i < values.length; i++) if (mask[i] === 0) values[i] = Number.NaN;
    }
    return values;
  }

  /** All its `values`, some whole rows at a time. Each array lasts until the next. */
  *strips(whole: Size, asStored = false): Generator<{ readonly top: number; readonly values: Float64Array }> {
    let buffer: Float64Array<ArrayBuffer> | undefined;
    for (const strip of stripsOf(whole)) {
      buffer ??= new Float64Array(strip.width * strip.height);
      const into = buffer.subarray(0, strip.width * strip.height);
      yield { top: strip.top, values: asStored ? this.stored(strip, into) : this.values(strip, into) };
    }
  }

  /** The pixels' bytes, in the band's own type. They are put at the start of `room` if they fit there. */
  read(window: Window, room?: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
    const length = window.width * window.height * this.pixelBytes;
    const bytes = room && length <= room.length ? room.subarray(0, length) : new Uint8Array(length);
    return this.transfer(READ, window, bytes, c.GDALGetRasterDataType(this.handle));
  }

  write(window: Window, pixels: ArrayBufferView): void {
    this.transfer(WRITE, window, pixels, c.GDALGetRasterDataType(this.handle));
  }

  /** One pixel's bytes. */
  encoded(value: number): Uint8Array {
    const bytes = new Uint8Array(this.pixelBytes);
    c.GDALCopyWords(Float64Array.of(value), FLOAT64, 0, bytes, c.GDALGetRasterDataType(this.handle), 0, 1);
    return bytes;
  }

  private transfer<A extends ArrayBufferView>(direction: number, window: Window, pixels: A, type: number): A {
    const { left, top, width, height } = window;
    const worded = (cause: string): string => damagedRaster(this.owner, cause);
    const status = checked(worded, () =>
      c.GDALRasterIO(this.handle, direction, left, top, width, height, pixels, width, height, type, 0, 0),
    );
    if (status !== 0) throw new InputError(worded(NO_REASON));
    return pixels;
  }
}

export const damagedRaster = (name: string, cause: string): string =>
  `${name} cannot be read (${withoutAddresses(cause)}). It may be cut short or damaged.`;
