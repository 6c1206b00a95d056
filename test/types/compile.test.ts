import { execFile } from "node:child_process";
import { expect, it } from "vitest";
import { packagePath } from "../../client/package-root.js";

it.each([
  ["our TypeScript", "typescript", "tsconfig.json"],
  ["TypeScript 5.6, which tslab has", "@arethetypeswrong/core/node_modules/typescript", "tsconfig.older.json"],
])("the cases in this folder compile, and their marked mistakes do not, in %s", async (_, compiler, project) => {
  const tsc = packagePath("node_modules", compiler, "bin", "tsc");
  const result = await new Promise((resolve) => {
    execFile(process.execPath, [tsc, "-p", packagePath("test", "types", project)], (error, stdout) =>
      resolve({ failed: error !== null, stdout }),
    );
  });
  expect(result).toEqual({ failed: false, stdout: "" });
});
