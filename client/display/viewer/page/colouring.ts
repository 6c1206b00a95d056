/** Colours for the values of one attribute. */

import { PALETTE } from "../palette.js";

export type Key = readonly (readonly [label: string, colour: string])[];

export interface Colouring {
  readonly key: Key;
  colourOf(value: string | null): string;
}

/** Even steps along viridis, which rises steadily in lightness. */
const RAMP = ["#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725"];
const GREY = "#a6adb8";

export function colouring(values: readonly (string | null)[], isNumeric: boolean): Colouring {
  const { key, colourOf } = (isNumeric ? byClass : byValue)(values.filter((value) => value !== null));
  const colourOrGrey = (value: string | null): string => (value === null ? undefined : colourOf(value)) ?? GREY;
  const greys = values.filter((value) => colourOrGrey(value) === GREY);
  const rest = greys.every((value) => value === null) ? "NULL" : "Other";
  return { key: greys.length > 0 ? [...key, [rest, GREY]] : key, colourOf: colourOrGrey };
}

interface Scheme {
  readonly key: Key;
  colourOf(value: string): string | undefined;
}

/** Classes of about equal count, so that a few extreme values do not leave all the rest one colour. */
function byClass(values: readonly string[]): Scheme {
  const sorted = values
    .map(Number)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const quantiles = RAMP.map((_, step) => sorted[Math.floor((step * sorted.length) / RAMP.length)]);
  const starts = sorted.length > 0 ? [...new Set(quantiles)] : [];
  const colours = starts.map((_, at) => RAMP[Math.round((at * (RAMP.length - 1)) / Math.max(1, starts.length - 1))]);
  const ends = starts.map((_, at) => sorted.findLast((value) => !(value >= starts[at + 1])) ?? 0);
  // As few digits as tell the classes apart.
  const digits = [3, 4, 6, 8].find((n) => new Set(starts.map((start) => start.toPrecision(n))).size === starts.length);
  const short = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
  return {
    key: starts.map((start, at) => [
      start === ends[at] ? short(start) : `${short(start)} to ${short(ends[at])}`,
      colours[at],
    ]),
    colourOf: (value) =>
      Number.isFinite(Number(value)) ? colours[starts.findLastIndex((start) => start <= Number(value))] : undefined,
  };
}

function byValue(values: readonly string[]): Scheme {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, PALETTE.length);
  const colours = new Map(commonest.map(([value], at) => [value, PALETTE[at]]));
  return { key: [...colours], colourOf: (value) => colours.get(value) };
}
