import { crc32 } from "node:zlib";
import { GbxError } from "../errors.js";
import type { Channel } from "./channel.js";
import type * as proto from "./generated/messages.js";

const CHUNK_BYTES = 256 * 1024;

/**
 * Adds a file to the session. The folder in `name`, such as `pyfiles/` or `jars/`, tells Spark what it is. A broken
 * upload starts again, which is safe because Spark takes the same bytes twice.
 */
export async function uploadArtifact(channel: Channel, name: string, content: Uint8Array): Promise<void> {
  const { artifacts = [] } = await channel.ask("AddArtifacts", [...chunks(name, content)]);
  if (!artifacts[0]?.isCrcSuccessful) throw new GbxError(`${name} was damaged on its way to the server. Try again.`);
}

function* chunks(name: string, content: Uint8Array): Generator<proto.AddArtifactsRequest> {
  const count = Math.max(1, Math.ceil(content.length / CHUNK_BYTES));
  const chunk = (index: number): proto.AddArtifactsRequest_ArtifactChunk => {
    const data = content.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return { data, crc: BigInt(crc32(data)) };
  };
  yield { beginChunk: { name, totalBytes: BigInt(content.length), numChunks: BigInt(count), initialChunk: chunk(0) } };
  for (let index = 1; index < count; index++) yield { chunk: chunk(index) };
}
