import { availableParallelism, cpus, totalmem } from "node:os";

export const HARDWARE = `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export const tableRow = (...cells: readonly (string | number)[]): string =>
  `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(2) : cell)).join(" | ")} |`;

/** With the words to the left and the figures to the right. */
export const tableHead = (words: readonly string[], figures: readonly string[]): string =>
  `${tableRow(...words, ...figures)}\n|${"---|".repeat(words.length)}${"--:|".repeat(figures.length)}`;
