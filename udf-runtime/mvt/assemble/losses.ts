import type { ZoomLosses } from "../../../client/catalogue/stages.js";

/** Losses summed by zoom. */
export class Losses {
  private readonly byZoom: ZoomLosses[] = [];

  add({ zoom, thinnedTiles, droppedFeatures, mergedFeatures }: ZoomLosses): void {
    const before: ZoomLosses | undefined = this.byZoom[zoom];
    this.byZoom[zoom] = {
      zoom,
      thinnedTiles: thinnedTiles + (before?.thinnedTiles ?? 0),
      droppedFeatures: droppedFeatures + (before?.droppedFeatures ?? 0),
      mergedFeatures: mergedFeatures + (before?.mergedFeatures ?? 0),
    };
  }

  list(): ZoomLosses[] {
    return this.byZoom.filter(Boolean);
  }
}
