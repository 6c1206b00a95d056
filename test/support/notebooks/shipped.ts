import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { packagePath } from "../../../client/package-root.js";

interface Cell {
  readonly cell_type: string;
  readonly source: readonly string[];
}

function codeOf(file: string): string[] {
  const { cells }: { cells: Cell[] } = JSON.parse(readFileSync(packagePath("examples", "notebooks", file), "utf8"));
  return cells.filter(({ cell_type }) => cell_type === "code").map(({ source }) => source.join(""));
}

/** The code cells of each notebook in `examples/notebooks`, by its name. */
export const NOTEBOOKS: Readonly<Record<string, string[]>> = Object.fromEntries(
  readdirSync(packagePath("examples", "notebooks"))
    .filter((file) => file.endsWith(".ipynb"))
    .map((file) => [basename(file, ".ipynb"), codeOf(file)]),
);
