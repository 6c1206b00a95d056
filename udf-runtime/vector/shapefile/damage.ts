import { InputError } from "../../input-error.js";
import type { Source } from "../files/source.js";

export function cutShort({ name, size }: Source, needed: number): InputError {
  return new InputError(
    `${name}: ends at byte ${size}, but should reach byte ${needed}. The file is cut short. Copy or download it again.`,
  );
}

export function damaged({ name }: Source, position: number, cause: string): InputError {
  return new InputError(`${name}: byte ${position}: ${cause}. The file is damaged. Copy or export it again.`);
}
