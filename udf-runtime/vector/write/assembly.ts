/** Makes an output's files from the parts, in a folder that is this attempt's own. */

import fs from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Assembly, AssemblySettings, JoinedFile } from "../../../client/catalogue/stages.js";
import { checkingRoom, randomId } from "../../output/disk.js";
import { zipFiles } from "../../output/zip.js";
import { writeOgrDataset } from "./ogr-writer.js";
import { writeShapefile } from "./shapefile-writer.js";

/** `parts` are the paths of those that the settings name. */
export async function assemble(
  settings: AssemblySettings,
  parts: readonly string[],
  scratch: string,
): Promise<Assembly> {
  const { output, texts, zip, target } = settings;
  const id = randomId();
  const folder = join(scratch, id);
  fs.mkdirSync(folder);
  if (output?.kind === "joined") await joinParts(output, parts, folder);
  if (output?.kind === "shapefile") writeShapefile(output, parts, folder, target);
  const warnings =
    output?.kind === "ogr" ? checkingRoom(scratch, () => writeOgrDataset(output, parts, folder, target)) : [];
  for (const [name, text] of Object.entries(texts)) fs.writeFileSync(join(folder, name), text);
  const names = fs.readdirSync(folder).sort();
  if (zip === undefined) return { folder: id, names, warnings };
  await zipFiles(folder, names, join(folder, zip));
  for (const name of names) fs.rmSync(join(folder, name), { recursive: true });
  return { folder: id, names: [zip], warnings };
}

async function joinParts(
  { name, head, skip, tail }: JoinedFile,
  parts: readonly string[],
  folder: string,
): Promise<void> {
  await pipeline(
    async function* () {
      yield head;
      for (const [index, part] of parts.entries()) {
        yield* fs.createReadStream(part, { start: index === 0 ? skip : 0, highWaterMark: 1 << 20 });
      }
      yield tail;
    },
    fs.createWriteStream(join(folder, name)),
  );
}
