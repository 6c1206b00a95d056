import {
  addressShards,
  listArchives,
  readArchives,
  readLabel,
  writeShardFiles,
} from "../../client/catalogue/stages.js";
import { bytesAt, numbersIn } from "../columns/input.js";
import { inScratch } from "../output/workspace.js";
import { labelOf, planArchives, readSplit } from "../pmtiles/read/archives.js";
import { ShardWriter } from "../pmtiles/shard-writer.js";
import { sharding } from "../pmtiles/sharding.js";
import { tileAddress } from "../pmtiles/tile-id.js";
import { eachTile, inFormat } from "./rows.js";
import { implementAnswer, implementStage, sendJson } from "./stage-kernel.js";

export const shardStages = [
  implementAnswer(listArchives, planArchives),

  implementAnswer(readLabel, ({ path }) => labelOf(path)),

  implementStage(readArchives, async (settings, input, output) => {
    const send = (id: bigint, bytes: Uint8Array | undefined): void => {
      const { z, x, y } = tileAddress(id);
      const columns = output.columns;
      columns.z.push(z);
      columns.x.push(x);
      columns.y.push(y);
      if (bytes) columns.bytes.push(bytes);
      else columns.bytes.pushNull();
      output.endRow();
    };
    for (const number of numbersIn(input)) await readSplit(settings, number, send);
  }),

  implementStage(addressShards, (settings, input, output) =>
    inFormat("pmtiles_gbx", () => {
      const shardOf = sharding(settings);
      eachTile(input, (id, bytes) => {
        output.columns.shard.push(shardOf(id));
        output.columns.tile.push(id);
        output.columns.data.push(bytes);
        output.endRow();
      });
    }),
  ),

  implementStage(writeShardFiles, (settings, input, output) =>
    inScratch(settings, ({ folder }) => {
      let writer: ShardWriter | undefined;
      const finish = (): void => {
        if (writer) sendJson(output, writer.finish());
      };
      try {
        inFormat("pmtiles_gbx", () => {
          for (const { length, columns } of input) {
            const [shards, tiles, data] = columns;
            for (let row = 0; row < length; row++) {
              const shard = shards.value(row) as bigint;
              if (writer?.shard !== shard) {
                finish();
                writer = new ShardWriter(shard, folder, settings);
              }
              writer.add(tiles.value(row) as bigint, bytesAt(data, row));
            }
          }
          finish();
        });
      } finally {
        writer?.abort();
      }
    }),
  ),
];
