import { median } from "./figures.js";

/**
 * Each side's median seconds, and its results. The sides take turns, and `check` sees each turn's results.
 * A first turn only warms up the server and the workers.
 */
export async function inTurns<Result extends { readonly seconds: number }>(
  runs: number,
  sides: readonly (() => Promise<Result>)[],
  check: (result: Result, first: Result) => void,
): Promise<{ seconds: number[]; results: Result[][] }> {
  const turns: Result[][] = [];
  for (let turn = 0; turn <= runs; turn++) {
    const results: Result[] = [];
    for (const run of sides) results.push(await run());
    for (const result of results) check(result, results[0]);
    if (turn > 0) turns.push(results);
  }
  const results = sides.map((_, side) => turns.map((each) => each[side]));
  return { seconds: results.map((own) => median(own.map(({ seconds }) => seconds))), results };
}
