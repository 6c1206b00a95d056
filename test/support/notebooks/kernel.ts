/** A real Jupyter kernel, driven by Jupyter's own client. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { packagePath } from "../../../client/package-root.js";
import { putFiles } from "../folders.js";
import { installKernels, type KernelName } from "./install-kernels.js";

export type Bundle = Readonly<Record<string, string>>;

export interface CellResult {
  readonly isOk: boolean;
  /** As they stand when the cell ends. What is printed or thrown is plain text. */
  readonly outputs: readonly Bundle[];
  /** The plain text of them all. */
  readonly text: string;
}

export interface Kernel {
  /** `onOutput` sees each output as it comes, and again whenever it is replaced. */
  run(code: string, onOutput?: (output: Bundle) => void): Promise<CellResult>;
  /** As the stop button does. */
  interrupt(): void;
  stop(): Promise<void>;
}

/** What the shipped notebooks ask their reader to install beside the package. */
const EXTRAS = ["h3-js", "us-atlas"];

/** Lays a folder out as `npm install` would. The package is copied, since Deno treats a linked one as the user's code. */
export function makeProject(folder: string): string {
  const { files, dependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const home = join(folder, "node_modules", "gbx-connect");
  for (const path of [...files, "package.json"].filter((each) => existsSync(packagePath(each))))
    cpSync(packagePath(path), join(home, path), { recursive: true });
  for (const name of [...Object.keys(dependencies), ...EXTRAS]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(packagePath("node_modules", name), link);
  }
  const installed = Object.fromEntries(["gbx-connect", ...EXTRAS].map((name) => [name, "*"]));
  putFiles(folder, { "package.json": JSON.stringify({ dependencies: installed }) });
  return folder;
}

export async function startKernel(name: KernelName, project: string): Promise<Kernel> {
  const { python, commands } = await installKernels();
  const jupyter = join(project, ".jupyter");
  putFiles(jupyter, { [`kernels/${name}/kernel.json`]: JSON.stringify({ argv: commands[name], display_name: name }) });
  const driver = spawn(python, ["-I", packagePath("test", "support", "notebooks", "kernel_driver.py"), name], {
    cwd: project,
    env: { ...process.env, JUPYTER_DATA_DIR: jupyter, DENO_DIR: join(project, ".deno"), DENO_NO_UPDATE_CHECK: "1" },
  });
  const closed = once(driver, "close");
  let log = "";
  driver.stderr.on("data", (text) => (log += text));
  const lines = createInterface({ input: driver.stdout })[Symbol.asyncIterator]();
  const send = (code: string | null): void => void driver.stdin.write(`${JSON.stringify(code)}\n`);

  async function run(code: string, onOutput?: (output: Bundle) => void): Promise<CellResult> {
    send(code);
    const places = new Map<unknown, Bundle>();
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      const { type, status, data, transient, text, traceback, reason } = JSON.parse(line.value);
      if (type === "failure") throw new Error(`The kernel ${name} does not answer: ${reason}\n${log}`);
      if (type === "execute_reply") {
        const outputs = [...places.values()].filter((output) => Object.values(output).join("").trim() !== "");
        return { isOk: status === "ok", outputs, text: outputs.map((output) => output["text/plain"]).join("\n") };
      }
      const printed: string | undefined = text ?? traceback?.join("\n");
      const output: Bundle | undefined = printed === undefined ? data : { "text/plain": printed };
      if (!output) continue;
      places.set(transient?.display_id ?? places.size, output);
      onOutput?.(output);
    }
    throw new Error(`The kernel ${name} has ended:\n${log}`);
  }

  async function stop(): Promise<void> {
    driver.stdin.end();
    await closed;
  }
  return { run, interrupt: () => send(null), stop };
}
