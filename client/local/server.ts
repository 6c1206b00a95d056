/** The embedded server: Apache Spark on this machine, shared by all of one user's commands. */

import { type Contact, contactSupervisor, stopSupervisor } from "./control.js";
import { withFolderLock } from "./folder-lock.js";
import { launchServer } from "./launch.js";
import type { EmbeddedServer } from "./messages.js";
import { stateDir } from "./settings.js";

export type { EmbeddedServer } from "./messages.js";

interface ServerOptions {
  /** Told when Spark is being installed or started. */
  readonly log?: (message: string) => void;
}

export interface Lease extends EmbeddedServer {
  /** Names a session, by the server's id for it, whose Python workers stop when the lease ends. Empty text names none. */
  bind(session: string): void;
  release(): void;
}

/** The running server, installed and started first if need be. Its idle time counts from now. */
export async function startServer(options: ServerOptions = {}): Promise<EmbeddedServer> {
  const { server, socket } = await takeLease(options);
  socket.destroy();
  return server;
}

/** As `startServer`, and the server is not idle until `release` is called or this process ends. */
export async function leaseServer(options: ServerOptions = {}): Promise<Lease> {
  const { server, socket } = await takeLease(options);
  socket.unref();
  return { ...server, bind: (session) => void socket.write(`${session}\n`), release: () => void socket.destroy() };
}

/** Stops the server, whoever is using it, and waits until it is gone. False if none was running. */
export const stopServer = async (): Promise<boolean> => stopSupervisor(stateDir());

/** The server, if it is running. Asking does not count as use. */
export async function serverStatus(): Promise<EmbeddedServer | undefined> {
  const contact = await contactSupervisor(stateDir(), "peek");
  contact?.socket.destroy();
  return contact?.server;
}

async function takeLease({ log }: ServerOptions): Promise<Contact> {
  const folder = stateDir();
  const running = () => contactSupervisor(folder, "lease");
  const onWait = () => log?.("Waiting for another command to start Spark...");
  return (
    (await running()) ?? withFolderLock(folder, onWait, async () => (await running()) ?? launchServer(folder, log))
  );
}
