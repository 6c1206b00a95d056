/** The raster formats: each row's tile to a file of its own in one folder. */

import { posix } from "node:path";
import { type Move, type RasterWriteSettings, type WrittenRaster, writeRasterFiles } from "../../catalogue/stages.js";
import { t, typeName } from "../../catalogue/types.js";
import { schemaFromProto } from "../../connect/data-types.js";
import { GbxError, warn } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { cast, column, literal } from "../../plan/expressions.js";
import { project, type Relation, runStage } from "../../plan/relations.js";
import { suggest } from "../../suggest.js";
import { inFolder, literally, partName, scratchBase, withoutEndSlash } from "../output/paths.js";
import { commitMode, publish, withScratch } from "../output/scratch.js";
import { inspectPath, mayWrite } from "../output/target.js";
import type { WriteRequest } from "../write-request.js";

interface RasterOptions {
  readonly nameCol?: string;
  readonly ext?: string;
  readonly fileName?: string;
  readonly keepOthers?: boolean;
  readonly driver?: string;
}

/** GDAL would lay these, left from an old file, over a new one of the same name. */
const OVERLAYS = [".aux.xml", ".ovr", ".msk"];

export async function writeRasters(compiler: Compiler, request: WriteRequest<"raster" | "gtiff">): Promise<void> {
  const { input, path, mode } = request;
  const format = `${request.format}_gbx`;
  const options: RasterOptions = request.format === "gtiff" ? { ...request.options, driver: "GTiff" } : request.options;
  const { fileName, driver } = options;
  const ending = endingFrom(options, format);
  const rows = await namedTiles(compiler, input, format, options.nameCol);

  const found = await inspectPath(compiler, { path, pattern: "[\\s\\S]*" });
  const folder = withoutEndSlash(found.path);
  const target = fileName === undefined ? folder : inFolder(folder, fileName);
  const exists = found.names.some((name) => (fileName === undefined ? !name.startsWith(".") : name === fileName));
  const adds = mode === "append" && fileName === undefined;
  if (!adds && !mayWrite(target, exists || (found.kind === "file" && fileName === undefined), mode)) return;
  if (found.kind === "file") {
    throw new GbxError(
      `Cannot write ${folder}: it is a file, but ${format} writes into a folder. Choose another path.`,
    );
  }

  await compiler.gdal.ensure("raster");
  await withScratch(compiler, scratchBase(found), async (scratch) => {
    const written = await writeInScratch(compiler, rows, { scratch, target, driver, ending });
    if (fileName !== undefined && written.length !== 1) {
      throw new GbxError(`${format}: fileName names one file, but the frame has ${written.length} tiles. Use nameCol.`);
    }
    const stems = stemsOf(written, fileName, posix.basename(scratch).slice(0, 12));
    const names = written.map((file, index) => stems[index] + file.ending);
    checkNames(names, format);
    const moves = written.flatMap((file, index) => movesOf(file, stems[index]));

    const swept =
      mode === "overwrite" && fileName === undefined && !options.keepOthers ? endingsOf(written, ending) : [];
    const isAlone = mode !== "overwrite" && !adds && fileName === undefined;
    const earlier = { pattern: isAlone ? "[^.][\\s\\S]*" : patternOf(swept) };
    const remove = names.flatMap((name) => OVERLAYS.map((overlay) => name + overlay));
    const publication = { scratch, target, folder, moves, earlier, remove };
    await publish(compiler, { ...publication, mode: adds ? "append" : commitMode(mode) }, mode);
  });
}

/** A format with no extension, such as ENVI, must not claim every file. */
const endingsOf = (written: readonly WrittenRaster[], ending = ".tif"): string[] =>
  [...new Set(written.length > 0 ? written.map((file) => file.ending) : [ending])].filter((end) => end !== "");

/** Matches the files with these endings, and their overlays. */
function patternOf(endings: readonly string[]): string {
  const anyOf = (texts: readonly string[]): string => `(?:${texts.map(literally).join("|")})`;
  return endings.length === 0 ? "" : `[\\s\\S]*${anyOf(endings)}${anyOf(OVERLAYS)}?`;
}

/** Such as `.tif`. Undefined where each tile's format decides. */
function endingFrom({ ext, fileName, nameCol }: RasterOptions, format: string): string | undefined {
  if (fileName !== undefined) {
    if ((ext ?? nameCol) !== undefined) throw new GbxError(`${format}: fileName leaves no use for nameCol or ext.`);
    if (fileName === posix.basename(fileName) && !/^\.{0,2}$/.test(fileName)) return posix.extname(fileName);
    throw new GbxError(`fileName is "${fileName}", but must be a file's name with no folder.`);
  }
  if (ext === undefined || /^\.?\w[\w.-]{0,30}$/.test(ext)) return ext?.replace(/^\.?/, ".");
  throw new GbxError(`${format}: option ext must be an extension such as tif, not "${ext}".`);
}

/** The columns `name` and `tile`. A file has no place for any other but `source`. */
async function namedTiles(compiler: Compiler, input: Relation, format: string, nameCol?: string): Promise<Relation> {
  const columns = Object.entries(schemaFromProto(await compiler.columns(input)));
  const names = columns.map(([name]) => name);
  const find = (wanted: string) => columns.find(([name]) => name.toLowerCase() === wanted.toLowerCase());
  if (nameCol !== undefined && !find(nameCol)) {
    throw new GbxError(`${format}: nameCol is "${nameCol}", but there is no such column. ${suggest(nameCol, names)}`);
  }
  const tile = find("tile")?.[1];
  const allowed = ["source", "tile", nameCol?.toLowerCase()];
  const isTile = tile?.kind === "binary" || (tile?.kind === "struct" && "raster" in tile.fields);
  if (!isTile || !names.every((name) => allowed.includes(name.toLowerCase()))) {
    const found = columns.map(([name, type]) => `${name} ${typeName(type)}`).join(", ");
    throw new GbxError(`${format} takes the column tile, with at most source and nameCol, but the frame has ${found}.`);
  }
  const name = cast(nameCol === undefined ? literal("") : column(nameCol), t.string);
  return project(input, { name, tile: column("tile") });
}

/** Only a task that succeeds names its files, so one that is retried adds nothing twice. */
async function writeInScratch(
  compiler: Compiler,
  rows: Relation,
  settings: RasterWriteSettings,
): Promise<WrittenRaster[]> {
  const table = await compiler.table(runStage(writeRasterFiles, settings, rows, ["name", "tile"]));
  const written = table.toArray().flatMap(({ json }): WrittenRaster | [] => JSON.parse(json) ?? []);
  const missing = table.numRows - written.length;
  if (missing > 0) {
    warn(`${settings.target}: the tile is NULL in ${missing} of ${table.numRows} rows, which gave no file.`);
  }
  return written;
}

/** Only the last part of a name counts, so data cannot lead out of the folder. Made-up names sort as the rows did. */
function stemsOf(written: readonly WrittenRaster[], fileName: string | undefined, id: string): string[] {
  if (fileName !== undefined) return [fileName.slice(0, fileName.length - written[0].ending.length)];
  return written.map(({ name }, index) => {
    const last = name?.split(/[/\\]/).at(-1) ?? "";
    return /^\.{0,2}$/.test(last) ? partName(index, written.length, id) : last;
  });
}

function checkNames(names: readonly string[], format: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    const shown = JSON.stringify(name.slice(0, 300));
    if (name.includes("\0") || Buffer.byteLength(name) > 255) {
      throw new GbxError(`${format}: ${shown} cannot be a file's name, which has at most 255 bytes and no NUL.`);
    }
    if (seen.has(name)) throw new GbxError(`${format}: several tiles would be written to ${shown}. Name each apart.`);
    seen.add(name);
  }
}

/** The raster comes after its side files, so that on a disk it is never seen without them. */
const movesOf = ({ folder, ending, sideEndings }: WrittenRaster, stem: string): Move[] =>
  [...sideEndings, ending].map((end) => ({ from: `${folder}/tile${end}`, to: stem + end }));
