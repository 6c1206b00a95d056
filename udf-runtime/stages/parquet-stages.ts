import { join, resolve } from "node:path";
import { openScratch, readFooters, replaceEnd } from "../../client/catalogue/stages.js";
import { copyInOrder, randomId, withOpen, writeAll } from "../output/disk.js";
import { attendScratch } from "../output/scratch.js";
import { inScratch } from "../output/workspace.js";
import { slashed } from "../stores/location.js";
import { isInStore } from "../stores/stores.js";
import { withReader } from "../vector/files/byte-reader.js";
import { expandPath } from "../vector/files/path-expansion.js";
import { fileSource } from "../vector/files/source.js";
import { parquetFooter } from "../vector/parquet-footer.js";
import { implementAnswer, implementStage } from "./stage-kernel.js";

const addressOf = (path: string): string =>
  isInStore(path) ? path : `file:${slashed(resolve(path)).replace(/^(?!\/)/, "/")}`;

export const parquetStages = [
  implementStage(readFooters, async ({ paths, endings }, _input, output) => {
    for (const given of paths) {
      for (const path of await expandPath(given, endings)) {
        const source = await fileSource(path);
        const footer = await withReader(source, parquetFooter);
        output.columns.path.pushText(path);
        output.columns.address.pushText(addressOf(path));
        output.columns.size.push(BigInt(source.size));
        output.columns.footer.push(footer, 0, footer.length);
        output.endRow();
      }
    }
  }),

  implementAnswer(openScratch, (settings) => attendScratch(settings, async (folder) => addressOf(folder))),

  implementAnswer(replaceEnd, ({ name, position, base64, ...scratch }) =>
    inScratch(scratch, async ({ folder, store, fetch }) => {
      const result = store.kind === "disk" ? name : randomId();
      const path = join(folder, result);
      if (result !== name) copyInOrder((await fetch([name]))[0], path);
      withOpen(path, "r+", (descriptor) => writeAll(descriptor, Buffer.from(base64, "base64"), position));
      return result;
    }),
  ),
];
