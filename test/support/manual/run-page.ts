/** Runs a page's examples in this process. Only `gbx` itself gets a process, and so a session, of its own. */

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, promisify } from "node:util";
import { expect, vi } from "vitest";
import type { ConnectOptions, Session } from "../../../client/index.js";
import { packagePath } from "../../../client/package-root.js";
import { GBX } from "../spark.js";
import { type Block, commandsOf, OUTPUT, type Page, runs } from "./pages.js";
import { programsOf } from "./programs.js";

export type Connect = (options?: ConnectOptions) => Promise<Session>;

/** `folder` has the fixtures, and `connect` stands in for the package's own. */
export async function runPage({ blocks }: Page, folder: string, connect: Connect): Promise<void> {
  const printed: string[] = [];
  async function after(line: number): Promise<void> {
    const index = blocks.findIndex((block) => block.line === line);
    const [block, next] = blocks.slice(index);
    const isShown = next?.language === OUTPUT;
    if (block.language === "sql") await runStatements(block, await connect(), isShown);
    if (block.language === "sh") printed.push(await runCommands(block));
    const text = printed.splice(0).join("\n");
    if (isShown) expect(text.trim(), `What the block at line ${line} prints`).toBe(next.code.trim());
  }

  const home = process.cwd();
  const log = vi.spyOn(console, "log").mockImplementation((...values) => void printed.push(format(...values)));
  process.chdir(folder);
  try {
    const client = packagePath("client", "index.ts");
    for (const [index, program] of programsOf(blocks.filter(runs), ["connect"]).entries()) {
      const file = join(folder, `program-${index}.ts`);
      writeFileSync(file, program.replaceAll('from "gbx-connect"', `from ${JSON.stringify(client)}`));
      await (await import(file)).default(after, connect);
    }
  } finally {
    process.chdir(home);
    log.mockRestore();
  }
}

async function runStatements({ code }: Block, spark: Session, isShown: boolean): Promise<void> {
  for (const statement of code.split(/;\s*$/m).filter((text) => text.trim() !== "")) {
    const frame = await spark.sql(statement);
    if (!/^(\s*--.*)*\s*(SELECT|WITH)\b/i.test(statement)) continue;
    if (isShown) await frame.show(20, false);
    else expect(await frame.collect(), statement).not.toEqual([]);
  }
}

/** Gives their standard output. */
async function runCommands(block: Block): Promise<string> {
  let output = "";
  for (const command of commandsOf(block).filter((line) => line.startsWith("gbx "))) {
    const args = ["-c", command.replace("gbx", 'exec "$0" "$1"'), process.execPath, GBX];
    if (command.startsWith("gbx view ")) await view(args);
    else output += (await promisify(execFile)("sh", args)).stdout;
  }
  return output;
}

/** It serves until it is stopped. */
async function view(args: string[]): Promise<void> {
  const viewer = spawn("sh", args, { stdio: ["ignore", "pipe", "ignore"] });
  try {
    const [address] = await Promise.race([once(viewer.stdout, "data"), once(viewer, "close")]);
    expect(String(address)).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await (await fetch(String(address).trim())).text()).toContain("<html");
  } finally {
    viewer.kill();
  }
}
