/** The value of a reader's or writer's option. Undefined leaves the option as it was. */
export type OptionValue = string | number | boolean | undefined;

/** Options travel as text, as they do in Spark. */
export function withOptions(
  options: Readonly<Record<string, string>>,
  added: Readonly<Record<string, OptionValue>>,
): Record<string, string> {
  const given = Object.entries(added).filter(([, value]) => value !== undefined);
  return { ...options, ...Object.fromEntries(given.map(([name, value]) => [name, String(value)])) };
}
