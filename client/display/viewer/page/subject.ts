import { TileType } from "pmtiles";
import type { Content } from "../content.js";

/** All that the page shows, wherever it comes from. */
export interface Subject extends Omit<Content, "tiles"> {
  readonly tiles?: TileSource;
}

export interface TileSource {
  readonly kind: "mvt" | "mlt" | "raster";
  readonly attribution: string;
  /** Whether the metadata chooses a view, as TileJSON does. A header always has a centre, chosen or not. */
  readonly hasChosenCentre: boolean;
  /** The layers that the metadata lists, which may be none. */
  readonly layerNames: readonly string[];
  read(z: number, x: number, y: number, signal: AbortSignal): Promise<ArrayBuffer | undefined>;
}

export function tileSource(tileType: TileType, freeForm: unknown, read: TileSource["read"]): TileSource {
  const metadata: Record<string, unknown> = Object(freeForm);
  const layers: unknown[] = Array.isArray(metadata.vector_layers) ? metadata.vector_layers : [];
  const { Mvt, Mlt, Unknown } = TileType;
  return {
    kind: tileType === Mvt || tileType === Unknown ? "mvt" : tileType === Mlt ? "mlt" : "raster",
    attribution: typeof metadata.attribution === "string" ? metadata.attribution : "",
    hasChosenCentre: Array.isArray(metadata.center),
    layerNames: layers.map((layer): unknown => Object(layer).id).filter((id) => typeof id === "string"),
    read,
  };
}
