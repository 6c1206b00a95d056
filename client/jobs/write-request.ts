import type { FormatKey } from "../catalogue/formats.js";
import type { OptionValues } from "../catalogue/stages.js";
import type { Relation } from "../plan/relations.js";
import type { SaveMode } from "./output/save-mode.js";

/** A frame to save in one of the catalogue's formats. The options have been checked. */
export interface WriteRequest<Format extends FormatKey = FormatKey> {
  readonly format: Format;
  readonly input: Relation;
  readonly path: string;
  readonly mode: SaveMode;
  readonly options: OptionValues;
}
