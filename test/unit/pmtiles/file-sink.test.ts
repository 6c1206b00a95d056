import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ScratchFile } from "../../../udf-runtime/output/scratch-file.js";
import { ArchiveWriter } from "../../../udf-runtime/pmtiles/archive-writer.js";
import { FileSink } from "../../../udf-runtime/pmtiles/file-sink.js";
import { tileDigest } from "../../../udf-runtime/pmtiles/tile-digest.js";
import { openArchive } from "../../support/archive.js";
import { temporaryFolder } from "../../support/folders.js";

test("writes tiles of any size in the padded layout", async () => {
  const path = join(temporaryFolder(), "map.pmtiles");
  const tiles = [10, 700_000, 700_000, 3_000_000, 10].map((size, i) => Buffer.alloc(size, i));
  const writer = new ArchiveWriter(new FileSink(new ScratchFile(path)));
  for (const [id, bytes] of tiles.entries()) writer.add(BigInt(id), 1, tileDigest(bytes), bytes);
  const { byteLength } = writer.finish({ tileType: 1, tileCompression: 1, metadata: '{"name":"test"}' });
  const archive = await openArchive(path);
  expect([...archive.tiles()].map(({ bytes }, i) => tiles[i].equals(bytes))).toEqual(tiles.map(() => true));
  expect(archive.metadata).toEqual({ name: "test" });
  expect(archive.header).toMatchObject({ tileDataOffset: 16_384, tileDataLength: 4_400_020 });
  expect(byteLength).toBe(16_384 + 4_400_020 + archive.header.jsonMetadataLength);
  expect(fs.statSync(path).size).toBe(byteLength);
});
