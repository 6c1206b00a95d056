/**
 * A command may leave its session on the embedded server for the next one, which then finds the uploads made, the
 * workers started and their code compiled. One is kept for each tier, and it has one user at a time.
 */

import { randomUUID } from "node:crypto";
import { link, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { SessionMark } from "../connect/connection.js";
import { builtPath } from "./built.js";
import type { EmbeddedServer } from "./messages.js";
import { stateDir } from "./settings.js";

export interface KeptSession extends SessionMark {
  /** False if another build of the package made it, whose uploads would hide this one's. */
  readonly isOwn: boolean;
}

interface Note extends SessionMark {
  readonly token: string;
  readonly build: string;
}

const noteFile = (tier: string): string => join(stateDir(), `session-${tier}.json`);

async function thisBuild(): Promise<string> {
  const files = [builtPath("runtime"), builtPath("jar")];
  const times = await Promise.all(files.map(async (file) => (await stat(file).catch(() => undefined))?.ctimeMs));
  return JSON.stringify([files, times]);
}

export async function takeKeptSession({ token }: EmbeddedServer, tier: string): Promise<KeptSession | undefined> {
  const taken = `${noteFile(tier)}.${randomUUID()}`;
  try {
    await rename(noteFile(tier), taken);
    const note: Note = JSON.parse(await readFile(taken, "utf8"));
    const { sessionId, serverSessionId, uploads, build } = note;
    return note.token === token
      ? { sessionId, serverSessionId, uploads, isOwn: build === (await thisBuild()) }
      : undefined;
  } catch {
    return undefined;
  } finally {
    await rm(taken, { force: true });
  }
}

/** False if another is kept already, or this one cannot be. */
export async function keepSession({ token }: EmbeddedServer, tier: string, mark: SessionMark): Promise<boolean> {
  const draft = `${noteFile(tier)}.${randomUUID()}`;
  try {
    await writeFile(draft, JSON.stringify({ ...mark, token, build: await thisBuild() } satisfies Note), {
      mode: 0o600,
    });
    await link(draft, noteFile(tier));
    return true;
  } catch {
    return false;
  } finally {
    await rm(draft, { force: true });
  }
}
