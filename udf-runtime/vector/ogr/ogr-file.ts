/** Finds the datasets that GDAL is to open, inside zips too. */

import { resolve } from "node:path";
import { VECTOR_ENDINGS } from "../../../client/catalogue/vector-files.js";
import { gdalPathOf } from "../../gdal/store-files.js";
import { InputError } from "../../input-error.js";
import { childOf } from "../../stores/location.js";
import { isInStore } from "../../stores/stores.js";
import { unicodeForm } from "../../text/encoding.js";
import { withReader } from "../files/byte-reader.js";
import { endingsOf, isMacMetadata, withoutDoubtful } from "../files/endings.js";
import { extensionOf } from "../files/file-names.js";
import { changed, fileSource, type Source, stampOf, statsOf } from "../files/source.js";
import { namesIn } from "../files/storage.js";
import { zipMembers } from "../files/zip-directory.js";

export interface OgrFile {
  /** What messages call it. */
  name: string;
  /** What GDAL calls it. It is absolute, so it cannot be taken for a connection string. */
  address: string;
  /** The file, the folder or the zip around it. */
  source: Source;
  bytes: number;
  isDeflated: boolean;
}

const forGdal = (path: string): string => (isInStore(path) ? gdalPathOf(path) : resolve(path));

export async function datasetsIn(path: string, driver: string | undefined): Promise<OgrFile[]> {
  const source = await sourceOf(path);
  const ending = extensionOf(path);
  if (ending === ".zip") return zipped(source, driver);
  // GDAL unpacks these itself, once they have passed the limits on zips.
  if (ending === ".kmz") await zipMembers(source, () => true);
  if (ending !== ".gdb") await checkText(source);
  return [{ name: path, address: forGdal(path), source, bytes: source.size, isDeflated: false }];
}

export async function checkUnchanged({ source }: OgrFile): Promise<void> {
  if ((await sourceOf(source.path)).stamp !== source.stamp) throw changed(source);
}

/** A geodatabase is a folder, which counts as one file of all that it holds. */
async function sourceOf(path: string): Promise<Source> {
  if (!(await statsOf(path)).isDirectory()) return fileSource(path);
  const names = (await namesIn(path)).filter((name) => !name.endsWith(".lock"));
  const files = await Promise.all(names.map((name) => statsOf(childOf(path, name))));
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const mtimeMs = files.reduce((latest, file) => Math.max(latest, file.mtimeMs), 0);
  return { name: path, path, stamp: stampOf({ size, mtimeMs }), size };
}

/** GDAL would read a table in UTF-16 as if each value ended at its first character. */
async function checkText(source: Source): Promise<void> {
  const head = await withReader(source, (reader) => reader.read(0, 4));
  if (head.length === 0) throw new InputError(`${source.name}: the file is empty. Copy or download it again.`);
  const form = VECTOR_ENDINGS.CSV.includes(extensionOf(source.path)) && unicodeForm(head);
  if (form && form !== "utf-8") throw new InputError(`${source.name}: is in UTF-16 or UTF-32. Save it as UTF-8.`);
}

async function zipped(archive: Source, driver: string | undefined): Promise<OgrFile[]> {
  const members = await zipMembers(archive, (name) => !isMacMetadata(name) && !name.endsWith("/"));
  const endings = endingsOf(driver);
  const datasets = new Map<string, Source[]>();
  for (const [name, member] of [...members].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const geodatabase = /^(.*\.gdb)\/[^/]+$/is.exec(name)?.[1] ?? (/^a\w{8}\.gdb\w+$/i.test(name) ? "" : undefined);
    const ending = geodatabase === undefined ? extensionOf(name) : ".gdb";
    if (!endings.includes(ending)) continue;
    datasets.set(geodatabase ?? name, [...(datasets.get(geodatabase ?? name) ?? []), member]);
  }
  if (datasets.size === 0) {
    throw new InputError(`${archive.name}: holds no ${driver ?? "vector"} file. Check the path and the format.`);
  }
  return withoutDoubtful([...datasets.keys()]).map((name) => {
    const parts = datasets.get(name) ?? [];
    return {
      name: name === "" ? archive.name : `${archive.name}/${name}`,
      address: zipAddress(forGdal(archive.path), name),
      source: archive,
      bytes: parts.reduce((sum, part) => sum + part.size, 0),
      isDeflated: parts.some((part) => part.member?.deflated),
    };
  });
}

/** GDAL takes braces as quotes around the archive's path, which works unless the path has some of its own. */
const zipAddress = (archive: string, member: string): string =>
  `/vsizip/${/[{}]/.test(archive) ? archive : `{${archive}}`}${member && `/${member}`}`;
