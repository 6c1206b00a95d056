/** The faults that WKB and WKT can both have. */

import { TYPE_NAMES } from "../../client/catalogue/geometry-names.js";
import { InputError } from "../input-error.js";

/** How many collections may stand one inside another. It keeps the readers' recursion off the end of the stack. */
export const MAX_NESTING = 64;

export function unsupportedType(format: string, position: string, type: number): InputError {
  return new InputError(
    `${format} has a ${TYPE_NAMES[type]} at ${position}, which is not supported. ` +
      "Convert it to points, straight lines or polygons first.",
  );
}

export function nestedTooDeeply(format: string, position: string): InputError {
  return new InputError(`${format} nests collections more than ${MAX_NESTING} deep at ${position}. Flatten them.`);
}

export function notFinite(format: string, position: string): InputError {
  return new InputError(`${format} has a vertex at ${position} whose x or y is NaN or infinite. Correct or remove it.`);
}
