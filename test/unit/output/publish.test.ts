import fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import type { Outcome, Publication } from "../../../client/catalogue/stages.js";
import { publish } from "../../../udf-runtime/output/publisher.js";
import { discardScratch } from "../../../udf-runtime/output/scratch.js";
import { findPath } from "../../../udf-runtime/output/target.js";
import { type Files, filesOf, putFiles, temporaryFolder } from "../../support/folders.js";

const scratchOf = (digit: string): string => `.gbx_scratch/${digit.repeat(24)}`;
const SCRATCH = scratchOf("a");
/** The first 16 digits of the SHA-256 of "out", as `sha256sum` gives them. */
const KEY = "762069bc07a6e1b5";
const OTHERS = `.gbx_scratch/${KEY}.${"f".repeat(24)}`;

const OLD = { "a.shp": "old a", "deep/er/stale": "stale", marker: "old marker", "notes.txt": "mine" };
const MADE = { "a.shp": "new a", "sub/b": "new b", marker: "new marker" };
const AFTER = { ...MADE, "notes.txt": "mine" };
const SET = { earlier: { pattern: "a\\.shp|marker|.*/.*", depth: 3 } };

/** A scratch with new files that are to be moved to the same names. */
function staged(folder: string, made: Files, more: Partial<Publication> = {}, scratch = SCRATCH): Publication {
  putFiles(join(folder, scratch), made);
  const moves = Object.keys(made).map((name) => ({ from: name, to: name }));
  const place = { scratch: join(folder, scratch), target: "out", folder };
  return { ...place, mode: "overwrite", moves, stamp: 1_700_000_000_123, ...more };
}

function prepare(old: Files, made: Files, more: Partial<Publication> = {}): [string, Publication] {
  const folder = temporaryFolder();
  putFiles(folder, old);
  return [folder, staged(folder, made, more)];
}

/** As the client does it. */
async function commit(publication: Publication): Promise<string> {
  const outcome: Outcome = await publish(publication);
  await discardScratch(publication.scratch);
  return outcome.kind === "failed" ? outcome.message : outcome.kind;
}

const failure = (code: string): Error => Object.assign(new Error(code), { code, syscall: "test" });

const CHANGES = ["renameSync", "linkSync", "unlinkSync", "rmSync", "writeFileSync", "writeSync"] as const;

describe.each(["disk", "sequential"])("on a store that is %s", (kind) => {
  let beforeChange: (name: string, path: unknown) => void;
  let isInside = false;

  beforeEach(() => {
    beforeChange = () => {};
    for (const name of CHANGES) {
      const real = fs[name] as (...args: unknown[]) => never;
      vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
        if (kind === "sequential" && /^(rename|link)/.test(name)) throw failure("ENOTSUP");
        if (isInside) return real(...args);
        isInside = true;
        try {
          beforeChange(name, args[0]);
          return real(...args);
        } finally {
          isInside = false;
        }
      });
    }
  });

  afterEach(() => vi.restoreAllMocks());

  test("replaces its own files, removes stale ones with their folders, and leaves the user's", async () => {
    const [folder, publication] = prepare(OLD, MADE, SET);
    expect(await commit(publication)).toBe("published");
    expect(filesOf(folder)).toEqual(AFTER);
    expect(fs.readdirSync(folder).sort()).toEqual(["a.shp", "marker", "notes.txt", "sub"]);
  });

  test("one file is replaced without ever being absent only on a disk", async () => {
    const [folder, publication] = prepare({ a: "old" }, { a: "new" });
    const seen = new Set<string | undefined>();
    beforeChange = () => seen.add(filesOf(folder).a);
    await commit(publication);
    expect([...seen]).toEqual(kind === "disk" ? ["old", "new"] : ["old", undefined, "", "new"]);
  });

  test.each([{ marker: "theirs" }, { "deep/er/stale": "theirs" }])("does not create where %j appeared", async (old) => {
    const [folder, publication] = prepare(old, MADE, { ...SET, mode: "create" });
    expect(await commit(publication)).toBe("taken");
    expect(filesOf(folder)).toEqual(old);
  });

  test("a scratch that has lost a file changes nothing", async () => {
    const [folder, publication] = prepare(OLD, MADE, SET);
    fs.rmSync(join(publication.scratch, "marker"));
    expect(await commit(publication)).toContain("was removed or emptied during the write");
    expect(filesOf(folder)).toEqual(OLD);
  });

  test("a folder replaces only one of its own kind, and a file replaces none", async () => {
    const old = { "x.gdb/a1": "old", "x.gdb/a2": "old", "x.gdb/photos/a1.jpg": "mine" };
    const [folder] = prepare(old, {});
    const moves = [{ from: "x.gdb", to: "x.gdb", owns: "a\\d" }];
    const replace = () => commit(staged(folder, { "x.gdb/a1": "new" }, { moves }));
    expect(await replace()).toContain("that folder holds photos/a1.jpg, which is not part of such an output");
    expect(await commit(staged(folder, { "x.gdb": "new" }))).toContain("it is a folder");
    expect(filesOf(folder)).toEqual(old);
    fs.rmSync(join(folder, "x.gdb/photos/a1.jpg"));
    await replace();
    expect(filesOf(folder)).toEqual({ "x.gdb/a1": "new" });
  });

  test("a failure at any step leaves the old output and names its cause, or does no harm", async () => {
    const results = new Set<string>();
    for (let failing = 1, count = 0; failing <= count + 1; failing++) {
      const [folder, publication] = prepare(OLD, MADE, SET);
      count = 0;
      beforeChange = (name) => {
        if (!/^(rm|unlink)/.test(name) && ++count === failing) throw failure("ENOSPC");
      };
      const result = await commit(publication).catch((error: Error) => error.message);
      beforeChange = () => {};
      await discardScratch(publication.scratch);
      results.add(result);
      expect(filesOf(folder)).toEqual(result === "published" ? AFTER : OLD);
    }
    expect([...results].sort()).toEqual([expect.stringContaining("Cannot write out: the disk is full."), "published"]);
  });

  test("after a crash at any step one output is whole, and a retry or another write finishes", async () => {
    const [folder, publication] = prepare(OLD, MADE, SET);
    const crashes: Files[] = [];
    beforeChange = () => crashes.push(filesOf(folder));
    await publish(publication);
    beforeChange = () => {};
    expect(crashes.length).toBeGreaterThan(12);

    const restore = (files: Files): void => {
      fs.rmSync(folder, { recursive: true });
      putFiles(folder, files);
      if (files.marker === MADE.marker) fs.utimesSync(join(folder, "marker"), 1, new Date(publication.stamp));
    };
    for (const files of crashes) {
      const isUnmarked = !files.marker;
      for (const [name, text] of Object.entries(files.marker === MADE.marker ? AFTER : OLD)) {
        expect((isUnmarked && files[`${SCRATCH}.replaced/${name}`]) || files[name]).toBe(text);
      }
      restore(files);
      expect(await commit(publication)).toBe("published");
      expect(outside(filesOf(folder))).toEqual(AFTER);

      restore(files);
      for (const lock of Object.keys(files).filter((name) => name.endsWith(".lock"))) {
        fs.utimesSync(join(folder, lock), 1, 1);
      }
      await commit(staged(folder, { marker: "third" }, { ...SET, stamp: 1 }, scratchOf("b")));
      expect(outside(filesOf(folder))).toEqual({ marker: "third", "notes.txt": "mine" });
      await commit(publication);
      expect([AFTER, { marker: "third", "notes.txt": "mine" }]).toContainEqual(outside(filesOf(folder)));
    }
  });

  test("where undoing fails too, the error says where the old files are, and discarding keeps them", async () => {
    const [folder, publication] = prepare(OLD, MADE, SET);
    let isBroken = false;
    beforeChange = (name) => {
      isBroken ||= !fs.existsSync(join(folder, "marker"));
      if (isBroken && name !== "rmSync") throw failure("EIO");
    };
    expect(await commit(publication)).toContain(`old output is in ${publication.scratch}.replaced.`);
    beforeChange = () => {};
    expect(filesOf(folder)[`${SCRATCH}.replaced/marker`]).toBe("old marker");
  });

  test.each([
    ["overwrite", 4],
    ["create", 1],
  ] as const)("writes that %s together leave the files of one", async (mode, winners) => {
    const folder = temporaryFolder();
    const sets = ["a", "b", "c", "d"].map((id) => ({ [`part/${id}`]: id, "a.shp": id, marker: id }));
    const results = await Promise.all(
      sets.map((made) => commit(staged(folder, made, { ...SET, mode }, scratchOf(made.marker)))),
    );
    expect(results.filter((result) => result === "published")).toHaveLength(winners);
    expect(sets).toContainEqual(filesOf(folder));
  });
});

const outside = (files: Files): Files =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !name.startsWith(".gbx_scratch/")));

test("waits for a lock whose heartbeat goes on, and takes it once that has stopped", async () => {
  const [folder, publication] = prepare({ ...OLD, [`${OTHERS}.lock`]: "" }, MADE, SET);
  const listing = vi.spyOn(fs, "readdirSync");
  const done = commit(publication);
  await expect.poll(() => listing.mock.calls.length).toBeGreaterThan(3);
  listing.mockRestore();
  expect(outside(filesOf(folder))).toEqual(OLD);
  fs.utimesSync(join(folder, `${OTHERS}.lock`), 1, new Date(Date.now() - 125_000));
  await done;
  expect(filesOf(folder)).toEqual(AFTER);
});

test("an append refuses an output whose commit died, or that has changed since it was read", async () => {
  const [folder] = prepare({ ...OLD, [`${OTHERS}.begun`]: "" }, {});
  const { version } = await findPath({ path: folder, ...SET.earlier, isVersioned: true });
  const append = (read?: string) => commit(staged(folder, MADE, { ...SET, mode: "append", version: read }));
  expect(await append(version)).toContain("an earlier write died while committing");
  await commit(staged(folder, { marker: "another's" }, SET));
  expect(await append(version)).toContain("another write changed it meanwhile");
  await append((await findPath({ path: folder, ...SET.earlier, isVersioned: true })).version);
  expect(filesOf(folder)).toEqual(AFTER);
});

test("a name that another program takes midway is spared, and the moves before it are undone", async () => {
  const [folder, publication] = prepare({ "a.shp": "old" }, MADE);
  const { linkSync } = fs;
  vi.spyOn(fs, "linkSync").mockImplementationOnce((from, to) => {
    putFiles(folder, { marker: "theirs" });
    linkSync(from, to);
  });
  expect(await commit(publication)).toContain("it already exists");
  expect(fs.readdirSync(folder).sort()).toEqual(["a.shp", "marker"]);
  expect(filesOf(folder)).toEqual({ "a.shp": "old", marker: "theirs" });
});

test("a retry after the scratch has gone succeeds, but another write's output is not taken for its own", async () => {
  const [folder, publication] = prepare({}, MADE, { mode: "create" });
  for (const _ of [1, 2]) expect(await publish(publication)).toEqual({ kind: "published", isTidy: true });
  expect(filesOf(folder)).toEqual(MADE);
  expect(await commit({ ...publication, stamp: publication.stamp + 1 })).toContain("was removed or emptied");
});
