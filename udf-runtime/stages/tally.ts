/** What tasks tell the commit besides their tiles. Notes travel as rows, so a task that is retried counts once. */

import { type CommitReport, NOTE, type ZoomLosses } from "../../client/catalogue/stages.js";
import { Losses } from "../mvt/assemble/losses.js";
import { LayerSurvey, type VectorLayer } from "../mvt/layer-survey.js";
import type { Bounds } from "../pmtiles/header.js";

export const NOTE_TILE = BigInt(NOTE);

export interface Note {
  readonly counts?: { readonly layer: number; readonly features: number; readonly withoutGeometry: number };
  readonly bounds?: Bounds;
  readonly losses?: readonly ZoomLosses[];
  readonly vectorLayers?: readonly VectorLayer[];
  /** The name in the scratch of the task's part, if it made one. */
  readonly part?: string;
}

export const noteBytes = (note: Note): Uint8Array => Buffer.from(JSON.stringify(note));

/** The sum of all the notes. */
export class Tally {
  readonly survey = new LayerSurvey();
  bounds: Bounds | undefined;
  readonly parts: string[] = [];
  private readonly layers: CommitReport["layers"][number][] = [];
  private readonly losses = new Losses();

  add(bytes: Uint8Array): void {
    const { counts, bounds, part, losses = [], vectorLayers = [] }: Note = JSON.parse(Buffer.from(bytes).toString());
    if (part) this.parts.push(part);
    if (counts) {
      const { features = 0, withoutGeometry = 0 } = this.layers[counts.layer] ?? {};
      this.layers[counts.layer] = {
        features: features + counts.features,
        withoutGeometry: withoutGeometry + counts.withoutGeometry,
      };
    }
    if (bounds) {
      const [west, south, east, north] = this.bounds ?? bounds;
      this.bounds = [
        Math.min(west, bounds[0]),
        Math.min(south, bounds[1]),
        Math.max(east, bounds[2]),
        Math.max(north, bounds[3]),
      ];
    }
    for (const loss of losses) this.losses.add(loss);
    this.survey.addLayers(vectorLayers);
  }

  report(): Pick<CommitReport, "layers" | "losses"> {
    return {
      layers: Array.from(this.layers, (layer) => layer ?? { features: 0, withoutGeometry: 0 }),
      losses: this.losses.list(),
    };
  }
}
