import { distance } from "fastest-levenshtein";

let calls = 0;

export function edits(word: string | null, { target }: { target: string }): number | null {
  return word === null ? null : distance(word, target);
}

export const count = (): number => ++calls;

export default function explode(): never {
  throw new RangeError("out of words");
}
