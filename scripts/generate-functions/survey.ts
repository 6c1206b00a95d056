/** Finds the built-in functions: how PySpark calls each, and what else the server's registry holds. */

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Recipe } from "../../client/dataframe/functions/builder.js";
import * as written from "../../client/dataframe/functions/written.js";
import type { Session } from "../../client/dataframe/session.js";
import type { SparkInstall } from "../../client/local/install.js";
import { packagePath } from "../../client/package-root.js";

export interface Builtin {
  readonly name: string;
  readonly doc: string;
  readonly parameters: readonly string[];
  readonly required: number;
  /** The last parameter stands for any number of arguments. */
  readonly variadic: boolean;
  readonly recipe: Recipe;
}

/** The names that `F` does without, by the reason. */
export const LEFT_OUT: Readonly<Record<string, readonly string[]>> = {
  "Syntax, which is F.when and Column.cast here": ["case", "cast"],
  "Need WITHIN GROUP, which only SQL can say": ["percentile_cont", "percentile_disc"],
  "Tables, which go in a FROM clause": [
    "collations",
    "range",
    "sql_keywords",
    "variant_explode",
    "variant_explode_outer",
  ],
  "Python's UDFs, which are udf() and F.call_function here": ["arrow_udtf", "call_udf", "udf", "udtf"],
};

/** Parameters, where the registry's usage is an operator's or does not mark the optional ones. */
const USAGES: Readonly<Record<string, string>> = {
  and: "left, right",
  approx_top_k: "expr[, k, maxItemsTracked]",
  approx_top_k_accumulate: "expr[, maxItemsTracked]",
  approx_top_k_combine: "state[, maxItemsTracked]",
  approx_top_k_estimate: "state[, k]",
  between: "input, lower, upper",
  div: "dividend, divisor",
  mod: "dividend, divisor",
  not: "condition",
  or: "left, right",
};

interface Sent {
  readonly column?: string;
  readonly value?: string | number | boolean | null;
  readonly options?: string;
  readonly seed?: true;
}

interface Form {
  readonly given: readonly (string | number)[];
  readonly calls: string;
  readonly distinct: boolean;
  readonly args: readonly Sent[];
}

interface Probed {
  readonly doc: string;
  readonly deprecated?: true;
  readonly parameters: readonly string[];
  readonly variadic: boolean;
  readonly forms: readonly Form[];
}

/** The first sentence, without reStructuredText's marks or a leading category. */
function summary(doc: string): string {
  const [paragraph] = doc.trim().split(/\n\s*\n/);
  const text = paragraph
    .replace(/\s+/g, " ")
    .replace(/:\w+:`~?(?:[\w.]+\.)?([^`]+)`/g, "`$1`")
    .replaceAll("``", "`")
    .replaceAll("*/", "*\\/")
    .replace(/^[\w -]{1,30} function: /i, "");
  const [sentence] = text.split(/(?<!\be\.g|\bi\.e|\ba\.k\.a|\.)\.(?: |$)/);
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1).replace(/[:,]$/, "")}.`;
}

const source = (sent: Sent) => sent.column ?? sent.options ?? sent.value;

function fromPySpark(name: string, { doc, parameters, variadic, forms }: Probed): Builtin {
  const [shortest, longest] = [forms[0], forms[forms.length - 1]];
  const unexplained = new Error(`PySpark's ${name} is more than one call with its arguments in order. Write it out.`);
  if (!longest?.calls || longest.args.length !== longest.given.length) throw unexplained;
  const reversed = longest.given.length > 1 && source(longest.args[0]) !== longest.given[0];
  const inOrder = ({ args }: Form) => (reversed ? args.toReversed() : args);
  const follows = (form: Form) => form.given.every((given, index) => given === source(inOrder(form)[index]));
  if (!forms.every((form) => form.calls === longest.calls && follows(form))) throw unexplained;

  const kept = parameters.slice(0, longest.given.length);
  const kinds = kept.map((_, index) => {
    if (inOrder(shortest)[index]?.seed) return "s";
    const sent = inOrder(longest)[index];
    return sent.column ? "n" : sent.options ? "o" : "v";
  });
  const defaults = inOrder(shortest).flatMap(({ value }, index) =>
    index >= shortest.given.length && value !== undefined ? [[index, value] as const] : [],
  );
  const recipe = {
    takes: kinds.join(""),
    calls: longest.calls === name ? undefined : longest.calls,
    distinct: longest.distinct || undefined,
    reversed: reversed || undefined,
    defaults: defaults.length > 0 ? Object.fromEntries(defaults) : undefined,
  };
  return { name, doc: summary(doc), parameters: kept, required: shortest.given.length, variadic, recipe };
}

/** From a usage such as `name(a, b[, c]) - What it does.` One in any other shape takes any arguments. */
async function fromRegistry(name: string, spark: Session): Promise<Builtin> {
  const lines = await spark.sql(`DESCRIBE FUNCTION \`${name}\``).collect();
  const usage = lines.map((line) => String(line.function_desc)).find((line) => line.startsWith("Usage:")) ?? "";
  const doc = summary(usage.slice(usage.indexOf(" - ") + 3));
  const list = USAGES[name] ?? new RegExp(`^Usage:\\s*${name}\\(([\\w\\s,[\\]]*)\\) - `).exec(usage)?.[1];
  if (list === undefined)
    return { name, doc, parameters: ["args"], required: 0, variadic: true, recipe: { takes: "n" } };
  const parameters = list.match(/\w+/g) ?? [];
  const required = list.split("[")[0].match(/\w+/g)?.length ?? 0;
  return { name, doc, parameters, required, variadic: false, recipe: { takes: "n".repeat(parameters.length) } };
}

/** The names in the server's registry, less its operators. */
export async function registryNames(spark: Session): Promise<string[]> {
  const rows = await spark.sql("SHOW SYSTEM FUNCTIONS").collect();
  return rows.map((row) => String(row.function)).filter((name) => /^[a-z]\w*$/.test(name));
}

/** Every function that is to be generated, in order of name. */
export async function survey(install: SparkInstall, spark: Session): Promise<Builtin[]> {
  const probe = packagePath("scripts", "generate-functions", "probe.py");
  const { stdout } = await promisify(execFile)(install.python, [probe, install.home], { maxBuffer: 2 ** 26 });
  const probed = new Map(Object.entries<Probed>(JSON.parse(stdout)).filter(([, { deprecated }]) => !deprecated));
  const skipped = new Set([...Object.keys(written), ...Object.values(LEFT_OUT).flat()]);
  const names = [...new Set([...probed.keys(), ...(await registryNames(spark))])].filter((name) => !skipped.has(name));
  return Promise.all(
    names.sort().map((name) => {
      const known = probed.get(name);
      return known ? fromPySpark(name, known) : fromRegistry(name, spark);
    }),
  );
}
