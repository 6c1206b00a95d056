import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { putFiles } from "../folders.js";
import { scratchFolder } from "../spark.js";

/** Gives the standard output, or fails with all that the program said. */
export function run(cwd: string, [program, ...args]: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(error.message + stdout)) : resolve(stdout),
    );
  });
}

/** A user's folder outside the checkout, with one package installed from npm's cache. */
export async function projectWith(spec: string, flags: readonly string[], env?: NodeJS.ProcessEnv): Promise<string> {
  const project = join(scratchFolder(), "my maps");
  putFiles(project, { "package.json": "{}" });
  await run(project, ["npm", "install", "--offline", "--no-audit", ...flags, spec], env);
  return project;
}

/** This machine's `PATH` without Gradle. Its installers and compilers only write their names into the file `calls`. */
export function bareMachine(): { env: NodeJS.ProcessEnv; calls: string } {
  const root = scratchFolder();
  const [bin, calls] = [join(root, "bin"), join(root, "calls")];
  mkdirSync(bin);
  writeFileSync(calls, "");
  const watched = ["apt-get", "flock", "sudo", "cc", "c++", "gcc", "g++", "make", "cmake"];
  for (const name of watched)
    writeFileSync(join(bin, name), `#!/bin/sh\necho ${name} >> "${calls}"\nexit 1\n`, { mode: 0o755 });
  const taken = new Set([...watched, "gradle"]);
  // npm has put the checkout's own tools on the PATH.
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => !folder.includes("node_modules"));
  for (const folder of folders.filter((each) => existsSync(each))) {
    for (const name of readdirSync(folder).filter((each) => !taken.has(each))) {
      symlinkSync(join(folder, name), join(bin, name));
      taken.add(name);
    }
  }
  return { env: { PATH: bin }, calls };
}
