/** The kernels are large and only these tests need them, so they go in the cache and not in `node_modules`. */

import { join } from "node:path";
import { cacheDir } from "../../../client/local/cache.js";
import { madeOnce } from "../../../client/local/made-once.js";
import { unpackNpmPackage } from "../../../client/local/packages.js";
import { ensureVenv } from "../../../client/local/venv.js";

const JUPYTER = { title: "Jupyter client", requirements: ["jupyter-client==8.10.0"] };
const DENO = `@deno/${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}`;

export type KernelName = "deno" | "tslab";

async function installed(name: string, version: string): Promise<string> {
  const title = `${name.replace(/^@(\w+).*/, "$1")}-${version}`;
  const make = async (work: string): Promise<string> => {
    await unpackNpmPackage(title, name, version, work);
    return join(work, "node_modules");
  };
  return join(await madeOnce(join(cacheDir(), "kernels", title, "node_modules"), () => {}, make), name);
}

/** Gives a Python with Jupyter's client, and the commands that the kernels' own installers would register. */
export async function installKernels(): Promise<{ python: string; commands: Record<KernelName, string[]> }> {
  const [{ python }, deno, tslab] = await Promise.all([
    ensureVenv(JUPYTER, console.error),
    installed(DENO, "2.9.6"),
    installed("tslab", "1.0.22"),
  ]);
  const commands = {
    deno: [join(deno, "deno"), "jupyter", "--kernel", "--conn", "{connection_file}"],
    tslab: [process.execPath, join(tslab, "bin", "tslab"), "kernel", "--config-path", "{connection_file}"],
  };
  return { python, commands };
}
