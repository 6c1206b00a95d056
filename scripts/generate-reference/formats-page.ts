import type { Format, Option, Options } from "../../client/catalogue/declarations.js";
import { formats } from "../../client/catalogue/formats.js";

const INTRODUCTION = `# Formats

Give a format's name to \`spark.read.format\` or \`df.write.format\`, or write it before a path
[in SQL](../client.md#sql). Where it has two names, either works on either tier. The names of options ignore case, and an
unknown one is an error. Every format also takes the options of [object stores](../object-stores.md#credentials).

[Vector data](../vector-data.md), [Rasters](../rasters.md) and [Archives](archives.md) have examples, and describe
the rows.`;

const code = (text: unknown): string => `\`${text}\``;

function row(name: string, { kind, doc, default: value, min, aliases = [], choices }: Option): string {
  const takes = choices
    ? Object.entries(choices).map(([word, number]) => `${code(word)} or ${number}`)
    : [{ boolean: "Boolean", string: "Text", int: `Integer from ${min ?? 0}` }[kind]];
  const cells = [
    [name, ...aliases].map(code).join(", "),
    takes.join(", "),
    value === undefined ? "" : code(value),
    doc,
  ];
  return `| ${cells.join(" | ")} |`;
}

export function formatsPage(): string {
  const all: readonly Format[] = Object.values(formats);
  const contents = all.map(({ names }) => `[${code(names[0])}](#${names[0]})`).join(", ");
  const sections = all.flatMap((format) => {
    const [name, ...others] = format.names;
    const remarks = [
      ...others.map((other) => `It is also called ${code(other)}.`),
      format.needsGdal && "It needs GDAL.",
    ];
    const tables = (["read", "write"] as const).flatMap((direction) => {
      const options: Options | undefined = format[direction];
      if (!options) return [];
      const first = all.find((other) => other[direction] === options)?.names[0];
      if (first !== name) return `To ${direction}, it takes the options of [${code(first)}](#${first}).`;
      const rows = Object.entries(options).map(([name, option]) => row(name, option));
      return [`| To ${direction} | Takes | Default | Meaning |`, "| --- | --- | --- | --- |", ...rows].join("\n");
    });
    return [`## ${name}`, [format.doc, ...remarks].filter(Boolean).join(" "), ...tables];
  });
  return [INTRODUCTION, `The formats are ${contents}.`, ...sections].join("\n\n");
}
