import { expect, it } from "vitest";
import { formats } from "../../../client/catalogue/formats.js";
import { call, column, type Expression } from "../../../client/plan/expressions.js";
import { orderedSource, project, type Relation, type SourceRelation } from "../../../client/plan/relations.js";

const [format] = Object.keys(formats) as SourceRelation["format"][];
const source: Relation = { kind: "source", format, paths: ["roads"], options: {} };

it("rows keep their files' order through renames and new columns", () => {
  const renamed: Relation = { kind: "rename", input: source, names: [["a", "b"]] };
  expect(orderedSource(project(renamed, { c: call("abs", column("b")) }))).toBe(source);
});

it("a window moves them, however it is written", () => {
  const over = { partition: [column("a")], order: [] };
  const windows: Expression[] = [
    call("abs", { kind: "window", child: call("sum", column("b")), over }),
    { kind: "sql", text: "sum(b) OVER (PARTITION BY a)" },
  ];
  for (const total of windows) expect(orderedSource(project(source, { total }))).toBeUndefined();
});
