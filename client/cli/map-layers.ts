import { GbxError } from "../errors.js";
import type { DataFrame, Session } from "../index.js";
import { likelyGeometry } from "../jobs/geometry-column.js";
import { stem } from "../sources/stem.js";
import { suggest } from "../suggest.js";
import { isUntypedCsv, withNumbers } from "./csv-numbers.js";
import { layerNames, readLayer, soleLayer, type VectorInput } from "./vector-input.js";

export interface MapLayer {
  readonly name: string;
  readonly frame: DataFrame;
}

interface Choice {
  readonly sourceLayer?: readonly string[];
  readonly encoding?: string;
  readonly geometry?: string;
}

/** An input with one layer gives that, named after the input. One with several gives those chosen that have features. */
export async function mapLayers(spark: Session, inputs: readonly VectorInput[], choice: Choice): Promise<MapLayer[]> {
  const listed = await Promise.all(inputs.map((input) => layerNames(spark, input)));
  const missing = choice.sourceLayer?.find((wanted) => layerNamed(wanted, listed.flat()) === undefined);
  if (missing !== undefined)
    throw new GbxError(`No input has a layer "${missing}". ${suggest(missing, listed.flat())}`);
  const layers = await Promise.all(inputs.map((input, index) => layersIn(spark, input, listed[index], choice)));
  if (layers.flat().length > 0) return layers.flat();
  throw new GbxError(`${inputs.map(({ path }) => path).join(", ")}: there are no features to make a map of.`);
}

/** Case matters only where it tells two layers apart. */
const layerNamed = (wanted: string, layers: readonly string[]): string | undefined =>
  layers.find((name) => name === wanted) ?? layers.find((name) => name.toLowerCase() === wanted.toLowerCase());

async function layersIn(
  spark: Session,
  input: VectorInput,
  names: readonly string[],
  { sourceLayer, encoding, geometry }: Choice,
): Promise<MapLayer[]> {
  if (names.length <= 1) {
    const frame = readLayer(spark, input, soleLayer(input, names), encoding);
    return [{ name: stem(input.path), frame: isUntypedCsv(input) ? await csvLayer(frame, input, geometry) : frame }];
  }
  const layers = names
    .filter((name) => sourceLayer?.some((wanted) => layerNamed(wanted, names) === name) ?? true)
    .map((name) => ({ name, frame: readLayer(spark, input, name, encoding) }));
  const areEmpty = await Promise.all(layers.map(({ frame }) => frame.isEmpty()));
  return layers.filter((_, index) => !areEmpty[index]);
}

async function csvLayer(frame: DataFrame, { path }: VectorInput, geometry?: string): Promise<DataFrame> {
  const schema = await frame.schema();
  const columns = Object.entries(schema).map(([name, type]) => ({ name, type }));
  if (geometry !== undefined || likelyGeometry(columns)) return withNumbers(frame);
  throw new GbxError(
    `${path}: its first line names no geometry, only ${Object.keys(schema).join(", ")}. ` +
      "Call the coordinates lon and lat, or x and y, or pass --geometry with a column of WKT.",
  );
}
