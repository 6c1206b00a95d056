import { PbfReader } from "pbf";
import type { Header } from "pmtiles";

/** Set by the package's own script, which the page loads first. */
declare const pmtiles: typeof import("pmtiles");

export interface Archive {
  readonly fileName: string;
  readonly header: Header;
  readonly kind: "mvt" | "mlt" | "raster";
  readonly attribution: string;
  /** Whether the metadata chooses a view, as TileJSON does. A header always has a centre, chosen or not. */
  readonly hasChosenCentre: boolean;
  /** The layers that the metadata lists, which may be none. */
  readonly layerNames: readonly string[];
  readTile(z: number, x: number, y: number, signal: AbortSignal): Promise<ArrayBuffer | undefined>;
}

export async function openArchive(): Promise<Archive> {
  const reader = new pmtiles.PMTiles(new URL("archive.pmtiles", location.href).href);
  const header = await reader.getHeader();
  const about: { fileName: string } = await (await fetch("about.json")).json();
  // Metadata is free-form, and the tiles can be drawn without it.
  const metadata: Record<string, unknown> = Object(await reader.getMetadata().catch(() => ({})));
  const layers: unknown[] = Array.isArray(metadata.vector_layers) ? metadata.vector_layers : [];
  const { Mvt, Mlt, Unknown } = pmtiles.TileType;
  return {
    fileName: about.fileName,
    header,
    kind: header.tileType === Mvt || header.tileType === Unknown ? "mvt" : header.tileType === Mlt ? "mlt" : "raster",
    attribution: typeof metadata.attribution === "string" ? metadata.attribution : "",
    hasChosenCentre: Array.isArray(metadata.center),
    layerNames: layers.map((layer): unknown => Object(layer).id).filter((id) => typeof id === "string"),
    readTile: async (z, x, y, signal) => (await reader.getZxy(z, x, y, signal))?.data,
  };
}

const TILE_LAYER = 3;
const LAYER_NAME = 1;

export function layerNamesIn(mvt: ArrayBuffer): string[] {
  const readLayer = (field: number, names: string[], pbf: PbfReader) => {
    if (field === LAYER_NAME) names.push(pbf.readString());
  };
  const readTile = (field: number, names: string[], pbf: PbfReader) => {
    if (field === TILE_LAYER) pbf.readMessage(readLayer, names);
  };
  return new PbfReader(mvt).readFields<string[]>(readTile, []);
}
