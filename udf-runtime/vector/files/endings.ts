/** Tells vector files by their names. */

import { DOUBTFUL_ENDINGS, VECTOR_ENDINGS } from "../../../client/catalogue/vector-files.js";
import { extensionOf } from "./file-names.js";

/** Those of a driver, or of all where it is not given or not listed. */
export function endingsOf(driver: string | undefined): string[] {
  const listed = Object.entries(VECTOR_ENDINGS).find(([name]) => name.toLowerCase() === driver?.toLowerCase());
  return [...new Set(listed?.[1] ?? Object.values(VECTOR_ENDINGS).flat())];
}

/** Leaves out tables and plain JSON, unless there is nothing else. */
export function withoutDoubtful(files: readonly string[]): readonly string[] {
  const sure = files.filter((file) => !DOUBTFUL_ENDINGS.includes(extensionOf(file)));
  return sure.length > 0 ? sure : files;
}

export const isMacMetadata = (member: string): boolean => /(^|\/)(__MACOSX\/|\._)/.test(member);
