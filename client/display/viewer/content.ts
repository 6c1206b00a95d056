/** What a page that stands alone carries with it. The client writes this, and the page reads it. */

import type { Geometry } from "geojson";
import type { Entry, Header } from "pmtiles";

/** Where a map lies, and at which zooms. */
export type Extent = Pick<Header, `${"min" | "max" | "center"}${"Zoom" | "Lon" | "Lat"}`>;

export interface Content {
  readonly title: string;
  /** Says what was left out, where something was. */
  readonly sample?: string;
  readonly notes: readonly string[];
  readonly extent: Extent;
  readonly tiles?: Tiles;
  readonly features?: Features;
}

export interface Tiles {
  /** As a PMTiles header has it. */
  readonly tileType: number;
  readonly metadata: unknown;
  /** Places in the page's tile data, which is not compressed. Images of one address lie over each other, the first on top. */
  readonly entries: readonly Entry[];
}

export interface Features {
  /** That of the column that they come from. */
  readonly name: string;
  readonly attributes: readonly string[];
  /** In degrees. */
  readonly geometries: readonly Geometry[];
  /** For each geometry, its attributes as text. */
  readonly rows: readonly (readonly (string | null)[])[];
  readonly colourBy?: { readonly attribute: number; readonly isNumeric: boolean };
}
