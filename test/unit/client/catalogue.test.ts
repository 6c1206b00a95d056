import { expect, it } from "vitest";
import { functionsByName } from "../../../client/catalogue/signatures.js";
import * as stages from "../../../client/catalogue/stages.js";
import { functionBindings } from "../../../udf-runtime/functions/kernels.js";
import { stageBindings } from "../../../udf-runtime/stages/stages.js";

it.each([...functionsByName])("%s has one kernel, and its optional arguments come last", (_, declaration) => {
  expect(functionBindings.filter((binding) => binding.declaration === declaration).length).toBe(1);
  const isOptional = declaration.args.map((arg) => arg.default !== undefined);
  expect(isOptional).toEqual(isOptional.toSorted());
});

it("every stage has one kernel", () => {
  const declared = Object.values(stages).filter((entry) => typeof entry === "object" && "yields" in entry);
  expect(stageBindings.map(({ stage }) => stage.name).sort()).toEqual(declared.map(({ name }) => name).sort());
});
