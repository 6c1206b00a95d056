import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { madeOnce } from "../../client/local/made-once.js";
import { filesOf, putFiles, temporaryFolder } from "../support/folders.js";

test("an empty folder that holds a place is filled once, and a failure leaves nothing in it", async () => {
  const cache = temporaryFolder();
  const target = join(cache, "s3");
  mkdirSync(target);
  const fillWith = (text: string) =>
    madeOnce(
      target,
      () => {},
      async (work) => {
        putFiles(work, { "made/file": text });
        if (text === "half") throw new Error("The disk is full.");
        return join(work, "made");
      },
    );
  await expect(fillWith("half")).rejects.toThrow("The disk is full.");
  expect(readdirSync(cache, { recursive: true })).toEqual(["s3"]);
  await fillWith("first");
  await fillWith("second");
  expect(filesOf(target)).toEqual({ file: "first" });
});
