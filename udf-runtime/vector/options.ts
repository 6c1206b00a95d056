export type VectorFormat = "shapefile" | "geojson" | "geojsonl";

/** Validated and defaulted by the caller. */
export interface VectorOptions {
  asWKB: boolean;
  chunkSize: number;
  layerName?: string;
  layerNumber?: number;
  multi?: boolean;
  encoding?: string;
}
