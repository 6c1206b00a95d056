import fs from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterEach, expect, test, vi } from "vitest";
import { publishFile } from "../../../udf-runtime/output/publisher.js";
import { discardScratch, touchScratch } from "../../../udf-runtime/output/scratch.js";
import { inScratch } from "../../../udf-runtime/output/workspace.js";
import { zipFiles } from "../../../udf-runtime/output/zip.js";
import { filesOf, putFiles, temporaryFolder } from "../../support/folders.js";

const [MINE, DEAD, ALIVE] = ["a", "b", "c"].map((digit) => digit.repeat(24));

test("reclaims only scratches whose heartbeat has stopped, however old their files are", async () => {
  const all = join(temporaryFolder(), ".gbx_scratch");
  const others = [DEAD, `${DEAD}.replaced`, ALIVE, "notes"];
  for (const name of others) {
    putFiles(join(all, name), { part: "" });
    for (const path of [join(all, name, "part"), join(all, name)]) fs.utimesSync(path, 1, 1);
  }
  await touchScratch(join(all, ALIVE));
  await inScratch({ scratch: join(all, MINE), target: "out" }, () => {});
  expect(fs.readdirSync(all).sort()).toEqual([MINE, ...others.slice(1)]);
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test("where times cannot be set, files are made on this machine and the heartbeat is a file", async () => {
  const [all, local] = [join(temporaryFolder(), ".gbx_scratch"), temporaryFolder()];
  vi.stubEnv("TMPDIR", local);
  putFiles(all, { [`${DEAD}/.beat`]: "", [`${ALIVE}/.beat`]: "" });
  putFiles(local, { [`gbx-scratch-${DEAD}/part`]: "", [`gbx-scratch-${ALIVE}/part`]: "" });
  for (const path of [
    `${all}/${DEAD}/.beat`,
    `${all}/${ALIVE}/.beat`,
    `${all}/${ALIVE}`,
    `${local}/gbx-scratch-${DEAD}`,
  ]) {
    fs.utimesSync(path, 1, 1);
  }
  vi.spyOn(fs, "utimesSync").mockImplementation(() => {});
  await touchScratch(join(all, ALIVE));
  const made = await inScratch({ scratch: join(all, MINE), target: "out" }, ({ folder }) => {
    putFiles(folder, { "a/b": "made" });
    return folder;
  });
  expect(made.startsWith(local)).toBe(true);
  expect(filesOf(all)).toEqual({ [`${MINE}/.beat`]: "\n", [`${MINE}/a/b`]: "made", [`${ALIVE}/.beat`]: "\n" });
  expect(fs.readdirSync(local)).toEqual([`gbx-scratch-${ALIVE}`]);
});

test("a task that dies after putting its file in place can be retried, but does not take another's for it", async () => {
  const folder = temporaryFolder();
  const settings = { scratch: join(folder, ".gbx_scratch", MINE), target: join(folder, "out"), overwrite: false };
  const attempt = (text: string) =>
    inScratch(settings, (workspace) => {
      putFiles(workspace.folder, { made: text });
      return publishFile(workspace, "made", settings);
    });
  const outcomes = [await attempt("same"), await attempt("same"), await attempt("else")];
  expect(outcomes.map((outcome) => outcome?.kind)).toEqual(["published", "published", "taken"]);
  expect(filesOf(folder).out).toBe("same");
});

test("the folder of scratches goes with the last of them", async () => {
  const folder = temporaryFolder();
  const scratches = [MINE, ALIVE].map((id) => join(folder, ".gbx_scratch", id));
  for (const scratch of scratches)
    await inScratch({ scratch, target: "out" }, (made) => putFiles(made.folder, { "a/b": "" }));
  await discardScratch(scratches[0]);
  expect(fs.readdirSync(join(folder, ".gbx_scratch"))).toEqual([ALIVE]);
  await discardScratch(scratches[1]);
  expect(fs.readdirSync(folder)).toEqual([]);
});

test("no other folder can be discarded", async () => {
  const folder = temporaryFolder();
  await expect(discardScratch(folder)).rejects.toThrow("is not a scratch folder");
  expect(fs.existsSync(folder)).toBe(true);
});

test("a failure names the user's target", async () => {
  const folder = temporaryFolder();
  putFiles(folder, { file: "" });
  const within = (base: string): Promise<void> =>
    inScratch({ scratch: `${base}/.gbx_scratch/${MINE}`, target: `${base}/out` }, () => {});
  await expect(within(`${folder}/file`)).rejects.toThrow(`Cannot write ${folder}/file/out: part of its path is a file`);
  await expect(within("nfs://b")).rejects.toThrow("nfs://b/out: nfs: addresses are not supported.");
});

test("zips files and folders under their names", async () => {
  const folder = temporaryFolder();
  const files = { "é.shp": "shapes", "x.gdb/a": "", "x.gdb/b/c": "c".repeat(200_000) };
  putFiles(folder, { ...files, other: "" });
  await zipFiles(folder, ["é.shp", "x.gdb"], join(folder, "out.zip"));
  const members = Object.entries(unzipSync(fs.readFileSync(join(folder, "out.zip"))));
  expect(members.map(([name, bytes]) => [name, strFromU8(bytes)])).toEqual(Object.entries(files));
  await expect(zipFiles(folder, ["missing"], join(folder, "bad.zip"))).rejects.toThrow("ENOENT");
});
