export type { VectorFormatKey as VectorFormat } from "../../client/catalogue/formats.js";

/** Validated and defaulted by the caller. */
export interface VectorOptions {
  asWKB: boolean;
  chunkSize: number;
  driverName?: string;
  layerName?: string;
  layerNumber?: number;
  bbox?: string;
  multi?: boolean;
  encoding?: string;
}
