/** A CSV is read as text, but a map's style can scale and compare only numbers. */

import { existsSync } from "node:fs";
import { VECTOR_ENDINGS } from "../catalogue/vector-files.js";
import { type DataFrame, F, t } from "../index.js";
import { quoteName } from "../sql/tokens.js";
import { endingOf, namesIn, type VectorInput } from "./vector-input.js";

/** No zero leads, as in a postcode, and a double holds every digit. */
const NUMBER = String.raw`^(?=-?(\.?\d){1,15}\z)-?(0|[1-9]\d*)(\.\d+)?\z`;
/** Among 1.9 and 1.1, the last digit of 1.10 means something. Among 1.25 and 3.00 it does not. */
const PADDED = String.raw`\.\d+0\z`;

export function isUntypedCsv({ path }: VectorInput): boolean {
  const isCsv = namesIn(path).every((name) => VECTOR_ENDINGS.CSV.includes(endingOf(name)));
  return isCsv && !existsSync(path.replace(/\.\w+$/, ".csvt"));
}

const cell = (name: string) => F.nullif(F.trim(F.col(quoteName(name))), F.lit("")).cast(t.string);

/** The most decimals that the column has, or NULL if making numbers of it would lose something. */
function decimalsOf(name: string) {
  const text = cell(name);
  const decimals = F.length(F.regexp_extract(text, String.raw`\.(\d+)`, 1));
  const isPlain = F.bool_or(text.rlike(PADDED))
    .not()
    .or(F.min(decimals).eq(F.max(decimals)));
  return F.when(F.bool_and(text.rlike(NUMBER)).and(isPlain), F.max(decimals));
}

/** Makes numbers of the text columns that hold only numbers and blanks. It reads the frame once. */
export async function withNumbers(frame: DataFrame): Promise<DataFrame> {
  const texts = Object.entries(await frame.schema()).flatMap(([name, { kind }]) => (kind === "string" ? [name] : []));
  if (texts.length === 0) return frame;
  const [found] = await frame.agg(Object.fromEntries(texts.map((name, i) => [`c${i}`, decimalsOf(name)]))).collect();
  const numbers = texts.flatMap((name, i) => {
    const decimals = found[`c${i}`];
    return decimals === null ? [] : [[name, cell(name).cast(decimals === 0 ? t.bigint : t.double)] as const];
  });
  return numbers.length === 0 ? frame : frame.withColumns(Object.fromEntries(numbers));
}
