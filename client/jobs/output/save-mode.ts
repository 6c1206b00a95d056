import { GbxError } from "../../errors.js";

/** What to do when the output exists. `error` is another name for `errorifexists`. */
export type SaveMode = "errorifexists" | "error" | "overwrite" | "ignore" | "append";

const MODES: readonly SaveMode[] = ["errorifexists", "error", "overwrite", "ignore", "append"];

export function checkSaveMode(mode: string): SaveMode {
  const found = MODES.find((known) => known === String(mode).toLowerCase());
  if (!found) throw new GbxError(`"${mode}" is not a save mode. There are: ${MODES.join(", ")}.`);
  return found;
}
