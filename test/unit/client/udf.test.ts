import { expect, it } from "vitest";
import { sqlFromTemplate } from "../../../client/dataframe/sql-template.js";
import { t, udf } from "../../../client/index.js";
import { inlineSource } from "../../../client/udf/inline-source.js";

const factor = 2;

it("a stray captured variable is an error that names it, even on a branch that never runs", () => {
  expect(() => udf([t.int], t.int, (n) => (n === -1 ? factor : n), { name: "scale" })).toThrow(
    'UDF scale uses "factor" from outside',
  );
  const owner = {
    size: 1,
    define() {
      return udf([], t.int, () => this.size);
    },
  };
  expect(() => owner.define()).toThrow('uses "this" from outside');
  expect(() => udf([t.double], t.double, Math.abs)).toThrow("UDF abs has no text of its own");
  expect(() => udf([], t.int, () => 1, { values: { next: () => 1 } })).toThrow("its values must be data");
});

it("a result that Spark cannot take is refused when the UDF is defined", () => {
  expect(() => udf([], t.array(t.interval("year", "month")), () => [])).toThrow("cannot take an interval of months");
});

it("what a function declares, and what every Node has, is not captured", () => {
  const holder = {
    method(n: number) {
      const { factor = 3 } = { factor: undefined };
      return Math.max(n * factor, Buffer.byteLength(new URL("a:b").href), ...[{ t: 1 }].map(({ t }) => t));
    },
  };
  expect(new Function(`return ${inlineSource(holder.method, "f")}`)()(2)).toBe(6);
});

it("a template's values become named markers, and its escapes stay SQL's", () => {
  const tag = (template: TemplateStringsArray, ...values) => sqlFromTemplate(template, values);
  expect(tag`SELECT ${1}+${"a"}, '\n', \`b\``).toEqual([
    "SELECT  :gbx_value_1 + :gbx_value_2 , '\\n', `b`",
    { gbx_value_1: 1, gbx_value_2: "a" },
  ]);
  expect(() => tag`SELECT ${1}, '${"a"}'`).toThrow("Value 2 of the template is inside quotes");
});
