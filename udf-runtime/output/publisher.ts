/**
 * Moves an output from its scratch into place. Unless one step does it, the old files are first set aside, marker first,
 * and then the new ones are moved in, marker last. So an output with a marker is whole, and until it has one the old
 * files are all kept. A retry goes on from wherever the last attempt died.
 */

import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  asideOf,
  type FileSettings,
  fileAsPublication,
  type Move,
  type Outcome,
  type Publication,
  SCRATCH_FOLDER,
} from "../../client/catalogue/stages.js";
import { InputError } from "../input-error.js";
import { haveSameBytes, ifPossible, randomId, syncToDisk } from "./disk.js";
import { attendScratch, discardScratch } from "./scratch.js";
import { attempted, inLanes, type Store } from "./store.js";
import { shownPath } from "./stores.js";
import { namesMatching, obstacleAt, versionOf } from "./target.js";
import { Turn } from "./turn.js";
import type { Workspace } from "./workspace.js";
import { explainWrite, systemCode, writeError } from "./write-error.js";

/** Files in the scratch: the checks have been passed, and the output is in place. */
const ALLOWED = ".allowed";
const PUBLISHED = ".published";

export function publish(publication: Publication): Promise<Outcome> {
  return attendScratch(publication, (_, store) => publishTo(store, publication));
}

/** For a task that is attending the scratch. With `local`, the one new file is in that folder, and goes to an `atomic` store. */
async function publishTo(store: Store, publication: Publication, local?: string): Promise<Outcome> {
  try {
    return await new Publisher(store, publication, local).run();
  } catch (error) {
    const explained = explainWrite(publication.target, error);
    if (!(explained instanceof InputError)) throw error;
    const aside = shownPath(asideOf(publication));
    const kept = await store.files(aside).catch(() => []);
    const advice = kept.length > 0 ? ` What is missing of the old output is in ${aside}. Move it back.` : "";
    return { kind: "failed", message: explained.message + advice };
  }
}

class Publisher {
  private readonly scratch: string;
  private readonly folder: string;
  private readonly aside: string;
  private readonly moves: readonly Move[];
  private readonly turn: Turn;
  /** The names at which the new output has something, or may have a part. */
  private readonly placed = new Set<string>();
  private old: readonly string[] = [];

  constructor(
    private readonly store: Store,
    private readonly publication: Publication,
    private readonly local?: string,
  ) {
    this.scratch = shownPath(publication.scratch);
    this.folder = shownPath(publication.folder).replace(/\/+$/, "");
    this.aside = shownPath(asideOf(publication));
    this.moves = publication.moves;
    const name = publication.target === publication.folder ? "" : basename(publication.target);
    this.turn = new Turn(store, this.at(SCRATCH_FOLDER), name, basename(this.scratch));
  }

  async run(): Promise<Outcome> {
    const taken = await this.turn.during(() => this.commit()).finally(() => this.prune());
    if (taken !== undefined) return { kind: "taken", path: this.at(taken) };
    // Without the scratch, only the stamp can tell a retry that all is done.
    const isTidy = await this.hasStamp();
    if (isTidy) await attempted(discardScratch(this.scratch));
    return { kind: "published", isTidy };
  }

  /** Gives the name of a file that is in the way, if one is. */
  private async commit(): Promise<string | undefined> {
    const missing = await this.missingSources();
    const isDone = (await this.has(this.inScratch(PUBLISHED))) || (missing.size > 0 && (await this.hasStamp()));
    if (!isDone && (await this.has(this.turn.own("placing")))) await this.orUndo(() => this.resume(missing));
    else if (!isDone) {
      if (missing.size > 0) throw writeError(this.publication.target, "ENOENT");
      const taken = await this.findOld(await this.has(this.inScratch(ALLOWED)));
      if (taken !== undefined) return taken;
      await this.store.touch(this.inScratch(ALLOWED));
      if (this.store.kind === "disk") this.prepareOnDisk();
      await ((await this.isOneStep()) ? this.replaceInOneStep(this.moves[0]) : this.orUndo(() => this.replace()));
    }
    await attempted(this.finish());
    return undefined;
  }

  private async missingSources(): Promise<Set<Move>> {
    if (this.local !== undefined) return new Set();
    const found = await inLanes(this.store, this.moves, ({ from }) => this.has(this.inScratch(from)));
    return new Set(this.moves.filter((_, index) => !found[index]));
  }

  /** Lists the old files, marker first, or gives the name of one that the mode does not let go. */
  private async findOld(isRetry: boolean): Promise<string | undefined> {
    const { store, moves } = this;
    const { mode, earlier, remove = [], version } = this.publication;
    const listed = earlier && new Set(await store.files(this.at(""), earlier.depth ?? 1));
    const matching = earlier && listed ? namesMatching(earlier.pattern, [...listed]) : [];
    const isHeld = await inLanes(store, moves, ({ to }) => this.has(this.at(to)));
    const occupied = moves.filter((_, index) => isHeld[index]);
    const isFile = async (name: string): Promise<boolean> =>
      listed?.has(name) ?? (await store.find(this.at(name)))?.kind === "file";
    const isStale = await inLanes(store, remove, isFile);
    const stale = new Set(remove.filter((_, index) => isStale[index]));

    if (mode === "append" && !isRetry) await this.checkAppend(matching);
    const replaces = mode === "overwrite" || version !== undefined;
    const inTheWay = occupied.map(({ to }) => to).filter((name) => !stale.has(name));
    const taken = inTheWay.at(-1) ?? (mode === "create" ? matching[0] : undefined);
    if (taken !== undefined && !replaces && !isRetry) return taken;

    await inLanes(store, occupied, async ({ from, to, owns }) => {
      const obstacle = await obstacleAt(store, this.at(to), (await this.isFolder(from)) ? (owns ?? "") : undefined);
      if (obstacle) throw obstacle;
    });
    const names = occupied.map(({ to }) => to).reverse();
    this.old = [...new Set([...names, ...stale, ...(replaces ? matching : [])])];
    return undefined;
  }

  private async checkAppend(earlier: readonly string[]): Promise<void> {
    const { target, version } = this.publication;
    const [unfinished] = await this.turn.others("begun");
    if (unfinished !== undefined) {
      throw new InputError(
        `Cannot append to ${target}: an earlier write died while committing, so it may be incomplete. Overwrite it, ` +
          `or mend it from what is in ${dirname(unfinished)} and remove ${basename(unfinished)} there.`,
      );
    }
    if (version !== undefined && version !== (await versionOf(this.store, this.folder, earlier))) {
      throw new InputError(`Cannot append to ${target}: another write changed it meanwhile. Run this one again.`);
    }
  }

  private prepareOnDisk(): void {
    const sources = this.moves.map(({ from }) => this.inScratch(from));
    const last = sources.at(-1);
    if (last) ifPossible(() => fs.utimesSync(last, new Date(), new Date(this.publication.stamp)));
    // Without this, a power cut soon afterwards could lose both the old output and the new.
    if (this.old.length > 0) for (const source of sources) syncToDisk(source);
  }

  private async isOneStep(): Promise<boolean> {
    const [only, second] = this.moves;
    if (this.store.kind === "sequential" || only === undefined || second !== undefined) return false;
    if (this.old.some((name) => name !== only.to) || (await this.has(this.aside))) return false;
    return !(await this.isFolder(only.from));
  }

  private async replaceInOneStep({ from, to }: Move): Promise<void> {
    const { store, local } = this;
    if (local !== undefined) await store.upload(`${local}/${from}`, this.at(to));
    else if (store.kind === "atomic") await store.copy(this.inScratch(from), this.at(to));
    else if (this.old.length > 0) await store.move(this.inScratch(from), this.at(to));
    else await store.moveToFreeName(this.inScratch(from), this.at(to));
  }

  private async replace(): Promise<void> {
    const { store, turn } = this;
    await store.touch(turn.own("begun"));
    // A write whose lock has lapsed must not go on from where it was.
    for (const sign of await turn.others("placing")) await store.remove(sign);
    const setAside = (name: string): Promise<void> => store.move(this.at(name), `${this.aside}/${name}`);
    await inLanes(store, this.old.slice(0, 1), setAside);
    await inLanes(store, this.old.slice(1), setAside);
    await store.touch(turn.own("placing"));
    await this.place(this.moves);
  }

  private async resume(moved: ReadonlySet<Move>): Promise<void> {
    for (const { to } of this.moves) this.placed.add(to);
    const pending = this.moves.filter((move) => !moved.has(move));
    await inLanes(this.store, pending, ({ to }) => this.store.remove(this.at(to)));
    const arrived = await inLanes(this.store, [...moved], ({ to }) => this.has(this.at(to)));
    if (arrived.includes(false)) throw writeError(this.publication.target, "ENOENT");
    await this.place(pending);
  }

  private async place(moves: readonly Move[]): Promise<void> {
    const place = async ({ from, to }: Move): Promise<void> => {
      this.placed.add(to);
      try {
        await this.store.moveToFreeName(this.inScratch(from), this.at(to));
      } catch (error) {
        if (systemCode(error) === "EEXIST" || systemCode(error) === "ENOTEMPTY") this.placed.delete(to);
        throw error;
      }
    };
    await inLanes(this.store, moves.slice(0, -1), place);
    await inLanes(this.store, moves.slice(-1), place);
  }

  private async orUndo(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      await attempted(this.undo());
      throw error;
    }
  }

  /** A name that is still taken was never wholly set aside, and what is aside under it may be only a part. */
  private async undo(): Promise<void> {
    const { store, turn } = this;
    for (const name of [...this.placed].reverse()) {
      if (await this.has(this.at(name)).catch(() => false)) await store.remove(this.at(name));
    }
    await store.remove(turn.own("placing"));
    const marker = this.old[0] ?? this.moves.at(-1)?.to;
    const names = await store.files(this.aside);
    for (const name of [...names.filter((other) => other !== marker), ...names.filter((other) => other === marker)]) {
      if (!(await this.has(this.at(name)))) await store.move(`${this.aside}/${name}`, this.at(name));
    }
    await store.remove(this.aside);
    await store.remove(turn.own("begun"));
  }

  /** The output is in place, so nothing that fails now fails the write. */
  private async finish(): Promise<void> {
    const { store, turn } = this;
    await attempted(store.touch(this.inScratch(PUBLISHED)));
    // In the scratch, the old files go when it does, even if this task dies.
    if (store.kind === "disk") ifPossible(() => fs.renameSync(this.aside, this.inScratch(randomId())));
    const signs = [turn.own("placing"), turn.own("begun"), ...(await turn.others("begun"))];
    for (const path of [...signs, this.aside]) await store.remove(path);
  }

  private async prune(): Promise<void> {
    const base = dirname(dirname(this.scratch));
    const folders = new Set([...this.old, ...this.placed].map((name) => dirname(this.at(name))));
    for (const folder of [...folders, this.at(SCRATCH_FOLDER)]) await this.store.prune(folder, base);
  }

  private async hasStamp(): Promise<boolean> {
    const last = this.moves.at(-1);
    if (this.store.kind !== "disk" || last === undefined) return false;
    return Math.round((await this.store.find(this.at(last.to)))?.modified ?? 0) === this.publication.stamp;
  }

  private async isFolder(source: string): Promise<boolean> {
    return this.local === undefined && (await this.store.find(this.inScratch(source)))?.kind === "folder";
  }

  private async has(path: string): Promise<boolean> {
    return (await this.store.find(path)) !== undefined;
  }

  private at(name: string): string {
    return `${this.folder}/${name}`;
  }

  private inScratch(name: string): string {
    return `${this.scratch}/${name}`;
  }
}

/**
 * Lets the task that made a file put it in place, where that is one step. Elsewhere it gives nothing, and leaves the
 * commit to a task that cannot be cancelled halfway.
 */
export async function publishFile(
  { folder, store }: Workspace,
  name: string,
  settings: FileSettings,
): Promise<Outcome | undefined> {
  if (store.kind === "sequential") return undefined;
  const path = join(folder, name);
  const publication = fileAsPublication(settings, name);
  if (store.kind === "atomic") return publishTo(store, publication, folder).finally(() => fs.rmSync(path));
  syncToDisk(path);
  const outcome = await publishTo(store, publication);
  // An earlier attempt may have died after it had committed and tidied up.
  const isOwn = outcome.kind === "taken" && haveSameBytes(path, settings.target);
  return isOwn ? { kind: "published", isTidy: false } : outcome;
}
