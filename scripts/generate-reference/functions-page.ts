import type { FunctionDeclaration } from "../../client/catalogue/declarations.js";
import { archiveFunctions } from "../../client/catalogue/functions/archive.js";
import { geometryFunctions } from "../../client/catalogue/functions/geometry.js";
import { h3Functions } from "../../client/catalogue/functions/h3.js";
import { rasterFunctions } from "../../client/catalogue/functions/raster.js";
import { rasterMapFunctions } from "../../client/catalogue/functions/raster-map.js";
import { tinFunctions } from "../../client/catalogue/functions/tin.js";
import { vectorTileFunctions } from "../../client/catalogue/functions/vector-tiles.js";
import { argumentText, description, KINDS, resultText } from "./wording.js";

const INTRODUCTION = `# Functions

Each function is \`gbx_<name>\` in SQL and \`gbx.<name>\` in TypeScript, where an editor shows this same text.
Arguments go by position. In TypeScript a string is a column's name, unless the argument is a STRING or a CRS, for which
it is the value.

- A **geometry** is WKB, EWKB, WKT, EWKT or Spark's GEOMETRY. One comes out as little-endian ISO WKB, or as
  EWKB if it has an SRID.
- A **tile** is [a raster as one value](../rasters.md#the-tile).
- A **generator** gives any number of rows for each row. Call it with
  [\`LATERAL\` or \`DataFrame.lateral\`](../client.md#generators).
- An argument with a default may be left out or NULL. Any other NULL gives NULL or no rows, or has an aggregate skip
  the row, unless its entry says otherwise.
- [GDAL](../tiers.md#gdal) is installed for you when a function needs it.`;

interface Chapter {
  readonly title: string;
  /** Where the manual explains them. */
  readonly guide: string;
  readonly functions: Readonly<Record<string, FunctionDeclaration>>;
}

const CHAPTERS: readonly Chapter[] = [
  { title: "Geometry", guide: "vector-data.md#geometry", functions: geometryFunctions },
  {
    title: "Vector tiles",
    guide: "tiles.md#tiles-as-rows",
    functions: { ...vectorTileFunctions, ...archiveFunctions },
  },
  { title: "Surfaces", guide: "surfaces.md", functions: tinFunctions },
  { title: "Rasters", guide: "rasters.md#the-tile", functions: rasterFunctions },
  { title: "Image tiles", guide: "rasters.md#a-map-of-rasters", functions: rasterMapFunctions },
  { title: "H3", guide: "rasters.md#h3-cells", functions: h3Functions },
];

function entry(name: string, declaration: FunctionDeclaration): string {
  const items = [
    ...declaration.args.map((arg) => `- \`${arg.name}\` (${KINDS[arg.kind].label}): ${argumentText(arg)}`),
    `- **Result:** ${resultText(declaration)}`,
  ];
  const call = `\`gbx_${name}(${declaration.args.map((arg) => arg.name).join(", ")})\``;
  return `### ${name}\n\n${call}: ${description(declaration)}\n\n${items.join("\n")}`;
}

export function functionsPage(): string {
  const contents = CHAPTERS.map(({ title, functions }) => {
    const links = Object.keys(functions).map((name) => `[\`${name}\`](#${name})`);
    return `| ${title} | ${links.join(", ")} |`;
  });
  const chapters = CHAPTERS.flatMap(({ title, guide, functions }) => [
    `## ${title}`,
    `[The manual](../${guide}) has examples, and the rules that these share.`,
    ...Object.entries(functions).map(([name, declaration]) => entry(name, declaration)),
  ]);
  return [INTRODUCTION, ["| For | Functions |", "| --- | --- |", ...contents].join("\n"), ...chapters].join("\n\n");
}
