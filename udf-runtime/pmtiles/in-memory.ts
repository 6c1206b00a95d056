import { InputError } from "../input-error.js";
import { DescribedArchive } from "./described-archive.js";
import { MemorySink } from "./memory-sink.js";
import { tileId } from "./tile-id.js";
import { TileJoiner } from "./tile-joiner.js";

interface TileRow {
  readonly bytes: Uint8Array;
  readonly z: number;
  readonly x: number;
  readonly y: number;
  readonly metadata_json: string;
}

const MAX_PAYLOAD_BYTES = 100 << 20;

/** An archive of tiles in any order, or null if there are none. Of differing metadata, the text that sorts first is used. */
export function archiveInMemory(rows: Iterable<TileRow>): Uint8Array | null {
  const tiles: { readonly id: bigint; readonly bytes: Uint8Array }[] = [];
  let total = 0;
  let metadata: string | undefined;
  for (const { bytes, z, x, y, metadata_json: text } of rows) {
    const id = tileId(z, x, y);
    if (bytes.length > 0) tiles.push({ id, bytes });
    total += bytes.length;
    if (total > MAX_PAYLOAD_BYTES) {
      throw new InputError(
        `a group's tiles pass ${MAX_PAYLOAD_BYTES >> 20} MiB. Write them with the pmtiles format, which has no such limit.`,
      );
    }
    if ((metadata === undefined || text < metadata) && !["", "{}"].includes(text.trim())) metadata = text;
  }
  if (tiles.length === 0) return null;

  const sink = new MemorySink();
  const archive = new DescribedArchive(sink, {});
  const joiner = new TileJoiner({}, archive.add);
  for (const { id, bytes } of tiles.sort((a, b) => Number(a.id > b.id) - Number(a.id < b.id))) joiner.add(id, bytes);
  joiner.flush();
  archive.finish(metadata ?? "{}", { vectorLayers: joiner.survey.result() });
  return sink.bytes;
}
