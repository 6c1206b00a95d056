import { execFile } from "node:child_process";
import { expect, it } from "vitest";
import { packagePath } from "../../client/package-root.js";

it("the cases in this folder compile, and their marked mistakes do not", async () => {
  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  const result = await new Promise((resolve) => {
    execFile(process.execPath, [tsc, "-p", packagePath("test", "types")], (error, stdout) =>
      resolve({ failed: error !== null, stdout }),
    );
  });
  expect(result).toEqual({ failed: false, stdout: "" });
});
