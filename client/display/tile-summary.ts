import { relative } from "node:path";
import type { ZoomLosses } from "../catalogue/stages.js";
import { storeOf } from "../catalogue/stores.js";
import type { RasterTileSummary } from "../jobs/raster/raster-tiles.js";
import type { TileSummary } from "../jobs/tiling/vector-tiles.js";

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function sizeText(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} KB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

function lossLines(losses: readonly ZoomLosses[]): string[] {
  const lines = losses
    .filter(({ droppedFeatures }) => droppedFeatures > 0)
    .map(
      ({ zoom, droppedFeatures, thinnedTiles }) =>
        `  zoom ${zoom}: ${counted(droppedFeatures, "feature")} dropped from ${counted(thinnedTiles, "tile")} over the size limit`,
    );
  const merged = losses.filter(({ mergedFeatures }) => mergedFeatures > 0);
  if (merged.length === 0) return lines;
  const zooms =
    merged.length === 1
      ? `zoom ${merged[0].zoom}: `
      : `zooms ${merged[0].zoom} to ${merged[merged.length - 1].zoom}: up to `;
  const most = Math.max(...merged.map(({ mergedFeatures }) => mergedFeatures));
  return [`  ${zooms}${counted(most, "feature")} too small to draw merged into placeholders`, ...lines];
}

/** The shorter of a path and its form from the working folder. */
export function shortPath(path: string): string {
  if (storeOf(path)) return path;
  const near = relative(process.cwd(), path);
  return near.length < path.length && !near.startsWith("-") ? near : path;
}

/** A word that a shell takes as it is. */
export const shellWord = (text: string): string =>
  /^[\w./:@+=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

function wroteLine({ path, bytes, tiles, minZoom, maxZoom }: TileSummary | RasterTileSummary): string {
  return `Wrote ${shortPath(path)}: ${counted(tiles, "tile")}, zooms ${minZoom} to ${maxZoom}, ${sizeText(bytes)}`;
}

export function rasterSummaryText(summary: RasterTileSummary): string {
  const [west, south, east, north] = summary.bounds.map((degrees) => Number(degrees.toFixed(4)));
  const limits = summary.stretch.map((pair) => pair.map((value) => Number(value.toPrecision(6))).join(" to "));
  return [
    wroteLine(summary),
    `  ${counted(summary.rasters, "raster")}, longitudes ${west} to ${east}, latitudes ${south} to ${north}`,
    ...(limits.length > 0 ? [`  values stretched from ${limits.join(", ")}`] : []),
  ].join("\n");
}

/** What was written and what was left out, for a person. */
export function summaryText(summary: TileSummary): string {
  const { layers, losses } = summary;
  return [
    wroteLine(summary),
    ...layers.map(({ name, features, withoutGeometry }) => {
      const skipped = withoutGeometry > 0 ? ` (and ${counted(withoutGeometry, "row")} with no geometry)` : "";
      return `  layer ${name}: ${counted(features, "feature")}${skipped}`;
    }),
    ...lossLines(losses),
  ].join("\n");
}
