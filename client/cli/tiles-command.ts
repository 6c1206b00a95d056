import { type Command, InvalidArgumentError } from "commander";
import { storeOf } from "../catalogue/stores.js";
import { rasterSummaryText, shellWord, shortPath, summaryText } from "../display/tile-summary.js";
import { GbxError } from "../errors.js";
import type { Progress, Session, TileLayer } from "../index.js";
import { findColumn } from "../suggest.js";
import { areRasters } from "./map-kind.js";
import { mapLayers } from "./map-layers.js";
import { listStoreFolders } from "./store-inputs.js";
import { type VectorInput, vectorInput } from "./vector-input.js";
import { withSession } from "./with-session.js";
import { writing } from "./writing.js";

interface TilesFlags {
  readonly output: string;
  readonly minZoom?: number;
  readonly maxZoom?: number;
  readonly layer?: string;
  readonly sourceLayer?: readonly string[];
  readonly include?: readonly string[];
  readonly id?: string;
  readonly geometry?: string;
  readonly crs?: string;
  readonly encoding?: string;
  readonly drop: boolean;
  readonly tileFormat?: string;
  readonly resampling?: string;
  readonly rescale?: string;
  readonly subdataset?: string;
  readonly force?: boolean;
  readonly quiet?: boolean;
}

const VECTOR_FLAGS = [
  "--layer",
  "--source-layer",
  "--include",
  "--id",
  "--geometry",
  "--crs",
  "--encoding",
  "--no-drop",
];
const RASTER_FLAGS = ["--tile-format", "--resampling", "--rescale", "--subdataset"];

function zoom(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("A zoom is a whole number from 0 to 24.");
  return Number(text);
}

const names = (text: string, earlier: readonly string[] = []): string[] =>
  [...earlier, ...text.split(",").map((name) => name.trim())].filter((name) => name !== "");

const more = (name: string, earlier: readonly string[] = []): string[] => [...earlier, name];

export function addTilesCommand(program: Command): void {
  program
    .command("tiles")
    .description("turn vector files or rasters into a PMTiles map")
    .argument("<input...>", "files, folders or quoted patterns: vector data as layers, or rasters as one picture")
    .requiredOption("-o, --output <file>", "the .pmtiles archive to write")
    .option("--min-zoom <n>", "the lowest zoom (default: 0, or for rasters chosen from their extent)", zoom)
    .option("--max-zoom <n>", "the highest zoom (default: chosen from the data)", zoom)
    .option("--layer <name>", "put every input in one layer of this name")
    .option(
      "--source-layer <name>",
      "a layer to take from inputs that have several (default: all); may be repeated",
      more,
    )
    .option("--include <a,b>", "the attributes to keep (default: all)", names)
    .option("--id <column>", "the column that gives features their ids")
    .option("--geometry <column>", "the column of WKT or WKB to draw, where that is not clear")
    .option("--crs <crs>", "the inputs' CRS, where they name none or a wrong one")
    .option("--encoding <name>", "the encoding of the inputs' text, where they name none or a wrong one")
    .option("--no-drop", "keep every feature at every zoom, however large the tiles get")
    .option("--tile-format <name>", "for rasters: png, jpeg or webp (default: png)")
    .option(
      "--resampling <name>",
      "for rasters: near, bilinear, cubic, average or another of GDAL's (default: bilinear)",
    )
    .option("--rescale <min,max>", "for rasters: the values that become black and white, or none (default: auto)")
    .option("--subdataset <name>", "for rasters: the variable to draw, of files that have several")
    .option("--force", "replace the output if it exists")
    .action(async (inputs: string[], _flags: unknown, command: Command) => {
      const flags = command.optsWithGlobals<TilesFlags>();
      await listStoreFolders(command, inputs);
      if (areRasters(inputs)) {
        refuseFlags(command, VECTOR_FLAGS, `is for vector data, but ${inputs[0]} is read as a raster.`);
        return withSession(command, (spark) => makeRasterTiles(spark, inputs, flags), { isShared: true });
      }
      refuseFlags(command, RASTER_FLAGS, `is for rasters, but ${inputs[0]} is read as vector data.`);
      const files = inputs.map(vectorInput);
      await withSession(command, (spark) => makeTiles(spark, files, flags), { isShared: true });
    });
}

function refuseFlags(command: Command, refused: readonly string[], reason: string): void {
  const given = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === "cli");
  const flag = refused.find((name) => given.some(({ long }) => long === name));
  if (flag) throw new GbxError(`${flag} ${reason}`);
}

async function makeRasterTiles(spark: Session, inputs: readonly string[], flags: TilesFlags): Promise<void> {
  const { minZoom, maxZoom, tileFormat, resampling, rescale, subdataset } = flags;
  const look = { minZoom, maxZoom, tileFormat, resampling, rescale, subdataset };
  const mode = flags.force ? "overwrite" : "errorifexists";
  const summary = await writing("Tiling", flags, (onProgress) =>
    spark.writeRasterTiles(flags.output, inputs, { ...look, mode, onProgress }),
  );
  if (summary) report(rasterSummaryText(summary), summary.path, flags);
}

function report(text: string, path: string, { quiet }: TilesFlags): void {
  console.log(text);
  if (!quiet && !storeOf(path)) console.error(`See it with: ${ownCommand()} view ${shellWord(shortPath(path))}`);
}

/** As the user typed it, since by way of npm it is not on their path. */
function ownCommand(): string {
  const { npm_lifecycle_event: event, npm_lifecycle_script: script = "" } = process.env;
  if (event === "gbx") return "npm run gbx --";
  // The quotes differ with npm's version and the shell.
  return event === "npx" && /^["']?gbx\b/.test(script) ? "npx gbx" : "gbx";
}

async function makeTiles(spark: Session, inputs: readonly VectorInput[], flags: TilesFlags): Promise<void> {
  const work = async (onProgress?: (progress: Progress) => void) =>
    spark.writeVectorTiles(flags.output, await layersOf(spark, inputs, flags), {
      minZoom: flags.minZoom,
      maxZoom: flags.maxZoom,
      maxTileBytes: flags.drop ? undefined : Number.POSITIVE_INFINITY,
      mode: flags.force ? "overwrite" : "errorifexists",
      onProgress,
    });
  const summary = await writing("Tiling", flags, work);
  if (summary) report(summaryText(summary), summary.path, flags);
}

/** A column that a flag names need only be in one of the inputs. */
async function layersOf(spark: Session, inputs: readonly VectorInput[], flags: TilesFlags): Promise<TileLayer[]> {
  const layers = await mapLayers(spark, inputs, flags);
  const columns =
    layers.length > 1 ? await Promise.all(layers.map(async ({ frame }) => Object.keys(await frame.schema()))) : [];
  const isFor = (index: number, name: string): boolean => {
    if (layers.length === 1) return true;
    findColumn(name, columns.flat(), "The input");
    return columns[index].some((column) => column.toLowerCase() === name.toLowerCase());
  };
  const taken = new Set<string>();
  return layers.map(({ name, frame }, index) =>
    frame.toLayer({
      layer: flags.layer ?? unique(name, taken),
      include: flags.include?.filter((name) => isFor(index, name)),
      id: flags.id !== undefined && isFor(index, flags.id) ? flags.id : undefined,
      geometry: flags.geometry !== undefined && isFor(index, flags.geometry) ? flags.geometry : undefined,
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
