import { text } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { withSession } from "./with-session.js";

const FORMATS = ["table", "jsonl", "csv", "arrow"] as const;
const TABLE_ROWS = 1000;
const TABLE_CELL = 80;
const WRITE_LENGTH = 1 << 16;

export function addSqlCommand(program: Command): void {
  program
    .command("sql")
    .description("run one SQL statement and print its result")
    .argument("<query>", 'the statement, or "-" to read it from standard input')
    .addOption(
      new Option("--format <name>", `a table shows ${TABLE_ROWS} rows at most, the others all`)
        .choices(FORMATS)
        .default("table"),
    )
    .action(async (query: string, { format }: { format: (typeof FORMATS)[number] }, command: Command) => {
      const statement = query === "-" ? await text(process.stdin) : query;
      await withSession(command, async (spark) => {
        const frame = await spark.sql(statement);
        if (format === "table")
          return Object.keys(await frame.schema()).length > 0 ? frame.show(TABLE_ROWS, TABLE_CELL) : undefined;
        const table = await frame.toArrow();
        if (format === "arrow") return write((await import("apache-arrow")).tableToIPC(table));
        const { csvLines, jsonLines } = await import("../display/result-text.js");
        await writeLines(format === "csv" ? csvLines(table) : jsonLines(table));
      });
    });
}

async function writeLines(lines: Iterable<string>): Promise<void> {
  let pending = "";
  for (const line of lines) {
    pending += line;
    if (pending.length < WRITE_LENGTH) continue;
    await write(pending);
    pending = "";
  }
  await write(pending);
}

const write = (data: string | Uint8Array): Promise<void> =>
  new Promise((resolve) => process.stdout.write(data, () => resolve()));
