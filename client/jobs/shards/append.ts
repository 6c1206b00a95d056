/** An archive cannot grow, so appending writes the earlier tiles again together with the new. */

import { pmtiles } from "../../catalogue/formats/archive.js";
import { type ArchiveLabel, readLabel } from "../../catalogue/stages.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import { checkOptions } from "../../plan/options.js";
import type { Relation } from "../../plan/relations.js";
import { checkMetadata } from "../archive/tile-rows.js";
import type { Tileset } from "./tileset.js";

export function withEarlierTiles(tiles: Relation, { path, archives }: Tileset): Relation {
  const paths = archives.map((name) => `${path}/${name}`);
  const earlier: Relation = { kind: "source", format: "pmtiles", paths, options: checkOptions("pmtiles", "read", {}) };
  return { kind: "union", inputs: [earlier, tiles] };
}

/** What the earlier output says of itself, leaving out whatever can be derived afresh from the tiles. */
export async function earlierLabel(compiler: Compiler, { path, archives }: Tileset): Promise<ArchiveLabel> {
  const first = `${path}/${archives[0]}`;
  const label: ArchiveLabel = await answerOf(compiler, readLabel, { path: first });
  checkMetadata(label.metadata, `${first}: its metadata`);
  if ((label.tileCompression ?? 0) > pmtiles.write.tileCompression.choices.gzip) return label;
  return { metadata: JSON.stringify({ ...JSON.parse(label.metadata), vector_layers: undefined }) };
}
