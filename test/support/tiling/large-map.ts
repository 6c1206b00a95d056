import { expect } from "vitest";
import type { Session } from "../../../client/index.js";
import { decodeArchive } from "../tiles.js";

const COUNT = 6000;

/** Points with so much text that tasks leave their tiles in parts. */
export const wordyPoints = (spark: Session) =>
  spark.sql(`
    SELECT id, concat('POINT (', 3 + id % 8 * 45 - 180 + id % 37, ' ', 5 + id % 31, ')') AS g, 4326 AS g_srid,
      array_join(transform(sequence(1, 8), n -> sha2(concat(id, ' ', n), 256)), '') AS words
    FROM range(0, ${COUNT}, 1, 2)`);

export const LARGE_MAP = { maxZoom: 3, maxTileBytes: Number.POSITIVE_INFINITY, mode: "overwrite" } as const;

export async function expectEveryPoint(archive: string | Uint8Array): Promise<void> {
  const tiles = [...(await decodeArchive(archive))];
  for (let zoom = 0; zoom <= LARGE_MAP.maxZoom; zoom++) {
    const features = tiles.filter(([key]) => key.startsWith(`${zoom}/`)).flatMap(([, tile]) => tile);
    expect(new Set(features.map(({ properties }) => properties.id)).size).toBe(COUNT);
    expect(new Set(features.map(({ properties }) => properties.words)).size).toBe(COUNT);
  }
}
