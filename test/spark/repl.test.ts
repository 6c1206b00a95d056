import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { packagePath } from "../../client/package-root.js";
import { scratchFolder } from "../support/spark.js";

const repl = spawn(process.execPath, ["--interactive"], { cwd: packagePath() });
afterAll(() => void repl.stdin.end());
let printed = "";
repl.stdout.on("data", (text) => (printed += text));

/** Gives what the REPL prints before its next prompt. */
async function enter(line?: string): Promise<string> {
  if (line) repl.stdin.write(`${line}\n`);
  while (!/(^|\n)> $/.test(printed)) await once(repl.stdout, "data");
  const answer = printed.slice(0, -2).trim();
  printed = "";
  return answer;
}

beforeAll(async () => {
  await enter();
  await enter('const spark = await (await import("gbx-connect")).connect({ quiet: true })');
});

it("a frame prints its columns, and its query is not run", async () => {
  expect(await enter(`spark.sql("SELECT id, string(raise_error('ran')) AS \`a\\u001b[2J\` FROM range(3)")`)).toBe(
    "DataFrame { id: BIGINT, a\\x1b[2J: STRING }",
  );
});

it("a statement is not run to be printed", async () => {
  const path = join(scratchFolder(), "out");
  const statement = `spark.sql("INSERT OVERWRITE DIRECTORY '${path}' USING parquet SELECT 1 AS one")`;
  expect(await enter(statement)).toContain("`await df.schema()` finds them");
  expect(existsSync(path)).toBe(false);
  await enter(`await ${statement}`);
  expect(existsSync(path)).toBe(true);
});

it("files are not read for their columns, which show once they are known", async () => {
  await enter('const cities = spark.read.option("header", true).csv("examples/cities.csv")');
  expect(await enter("cities")).toContain("not known yet");
  await enter("await cities.schema()");
  expect(await enter("cities.limit(3)")).toBe("DataFrame { name: STRING, lon: STRING, lat: STRING }");
});
