import { type Command, InvalidArgumentError } from "commander";
import { withProgressBar } from "../display/progress-bar.js";
import { shellWord, shortPath, summaryText } from "../display/tile-summary.js";
import { GbxError, OutputExistsError } from "../errors.js";
import type { Progress, Session, TileLayer } from "../index.js";
import { stem } from "../jobs/stem.js";
import { findColumn } from "../plan/suggest.js";
import { formatOf } from "./input-format.js";
import { withSession } from "./with-session.js";

interface TilesFlags {
  readonly output: string;
  readonly minZoom?: number;
  readonly maxZoom?: number;
  readonly layer?: string;
  readonly include?: readonly string[];
  readonly id?: string;
  readonly crs?: string;
  readonly encoding?: string;
  readonly drop: boolean;
  readonly force?: boolean;
  readonly quiet?: boolean;
}

function zoom(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("A zoom is a whole number from 0 to 24.");
  return Number(text);
}

const names = (text: string, earlier: readonly string[] = []): string[] =>
  [...earlier, ...text.split(",").map((name) => name.trim())].filter((name) => name !== "");

export function addTilesCommand(program: Command): void {
  program
    .command("tiles")
    .description("turn vector files into a PMTiles map")
    .argument("<input...>", "Shapefiles (zipped too) or GeoJSON: files, folders or quoted patterns, each a layer")
    .requiredOption("-o, --output <file>", "the .pmtiles archive to write")
    .option("--min-zoom <n>", "the lowest zoom (default: 0)", zoom)
    .option("--max-zoom <n>", "the highest zoom (default: chosen from the data)", zoom)
    .option("--layer <name>", "put every input in one layer of this name")
    .option("--include <a,b>", "the attributes to keep (default: all)", names)
    .option("--id <column>", "the column that gives features their ids")
    .option("--crs <crs>", "the inputs' CRS, where they name none or a wrong one")
    .option("--encoding <name>", "the encoding of the inputs' text, where they name none or a wrong one")
    .option("--no-drop", "keep every feature at every zoom, however large the tiles get")
    .option("--force", "replace the output if it exists")
    .action(async (inputs: string[], _flags: unknown, command: Command) => {
      const flags = command.optsWithGlobals<TilesFlags>();
      const formats = inputs.map(formatOf);
      await withSession(command, (spark) => makeTiles(spark, inputs, formats, flags));
    });
}

async function makeTiles(
  spark: Session,
  inputs: readonly string[],
  formats: readonly string[],
  flags: TilesFlags,
): Promise<void> {
  const work = async (onProgress?: (progress: Progress) => void) =>
    spark.writeVectorTiles(flags.output, await layersOf(spark, inputs, formats, flags), {
      minZoom: flags.minZoom,
      maxZoom: flags.maxZoom,
      maxTileBytes: flags.drop ? undefined : Number.POSITIVE_INFINITY,
      mode: flags.force ? "overwrite" : "errorifexists",
      onProgress,
    });
  const summary = await (flags.quiet ? work() : withProgressBar("Tiling", work)).catch((error: unknown) => {
    throw error instanceof OutputExistsError
      ? new GbxError(`${shortPath(error.path)} already exists. Pass --force to replace it.`)
      : error;
  });
  if (!summary) return;
  console.log(summaryText(summary));
  if (!flags.quiet) console.error(`See it with: gbx view ${shellWord(shortPath(summary.path))}`);
}

/** A column that a flag names need only be in one of the inputs. */
async function layersOf(
  spark: Session,
  inputs: readonly string[],
  formats: readonly string[],
  flags: TilesFlags,
): Promise<TileLayer[]> {
  const frames = inputs.map((input, index) =>
    spark.read.format(formats[index]).option("encoding", flags.encoding).load(input),
  );
  const columns =
    inputs.length > 1 ? await Promise.all(frames.map(async (frame) => Object.keys(await frame.schema()))) : [];
  const isFor = (index: number, name: string): boolean => {
    if (inputs.length === 1) return true;
    findColumn(name, columns.flat(), "The input");
    return columns[index].some((column) => column.toLowerCase() === name.toLowerCase());
  };
  const taken = new Set<string>();
  return frames.map((frame, index) =>
    frame.toLayer({
      layer: flags.layer ?? unique(stem(inputs[index]), taken),
      include: flags.include?.filter((name) => isFor(index, name)),
      id: flags.id !== undefined && isFor(index, flags.id) ? flags.id : undefined,
      crs: flags.crs,
    }),
  );
}

function unique(name: string, taken: Set<string>): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name}_${number}`;
  taken.add(free);
  return free;
}
