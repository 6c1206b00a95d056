/** The interface of `gbx`. A mapped type could derive it, but would have no comments and no names of parameters. */

import type { FunctionDeclaration } from "../../client/catalogue/declarations.js";
import { functions } from "../../client/catalogue/functions.js";
import { schemaSource, typeSource } from "../type-source.js";
import { argumentText, description, KINDS, resultText } from "./wording.js";

function method(name: string, declaration: FunctionDeclaration): string {
  const comment = [
    description(declaration),
    ...declaration.args.map((argument) => `@param ${argument.name} - ${argumentText(argument)}`),
    `@returns ${resultText(declaration)}`,
  ];
  const parameters = declaration.args.map(
    (argument) => `${argument.name}${argument.default === undefined ? "" : "?"}: ${KINDS[argument.kind].input}`,
  );
  const result =
    declaration.kind === "generator"
      ? `GeneratorCall<${schemaSource(declaration.yields)}>`
      : `Column<${typeSource(declaration.returns)}>`;
  const lines = ["/**", ...comment.map((line) => ` * ${line}`), " */"];
  return [...lines, `${name}(${parameters.join(", ")}): ${result};`].map((line) => `  ${line}`).join("\n");
}

export function signatures(): string {
  const inputs = new Set(Object.values(KINDS).map(({ input }) => input));
  const methods = Object.entries(functions).map(([name, declaration]) => method(name, declaration));
  return `import type { ArrayType, MapType, NotNull, SimpleType, StructType, t } from "../../catalogue/types.js";
import type { Column } from "../column.js";
import type { GeneratorCall } from "../gbx.js";
import type { ${[...inputs].sort().join(", ")} } from "../gbx-inputs.js";

export interface GbxFunctions {
${methods.join("\n\n")}
}`;
}
