/** Ctrl-C cancels the jobs that are running, and then does whatever it would have done. */

import { isatty } from "node:tty";
import { CancelledError } from "./errors.js";

export interface Job {
  /** Stops it on the server, in bounded time. */
  halt(): Promise<void>;
  /** Rejects its action. */
  fail(reason: unknown): void;
}

/** Time for a signal that was raised again to arrive. */
const DELIVERY_MS = 1_000;

const running = new Set<Job>();
let terminal: NodeJS.ReadStream | undefined;
let isExiting = false;
let outlives = false;

/** For a notebook's kernel, where the signal is meant for one cell: cancelling the jobs is then all that it does. */
export function outliveCtrlC(): void {
  outlives = true;
}

/** Gives the way to say that the job is over. Nothing listens while no job runs. */
export function cancelOnCtrlC(job: Job): () => void {
  if (running.size === 0 && !isExiting) listen();
  running.add(job);
  return () => {
    if (running.delete(job) && running.size === 0 && !isExiting) unlisten();
  };
}

function listen(): void {
  // First, so that handlers added with `once` are still there to be counted.
  process.prependListener("SIGINT", onSignal);
  // A REPL reads keys raw, so its Ctrl-C is no signal.
  terminal = isatty(0) && process.stdin.isRaw ? process.stdin.on("keypress", onKey) : undefined;
}

function unlisten(): void {
  process.off("SIGINT", onSignal);
  terminal?.off("keypress", onKey);
}

function onKey(text: string | undefined): void {
  if (text === "\x03") failAll();
}

function failAll(): void {
  for (const job of [...running]) job.fail(new CancelledError("Cancelled by Ctrl-C."));
}

function onSignal(): void {
  if (isExiting) {
    raiseAgain();
  } else if (outlives || process.listenerCount("SIGINT") > 1 + exitHooks()) {
    failAll();
  } else {
    // The actions stay pending meanwhile: the program must not go on, or die of their rejection.
    isExiting = true;
    void Promise.all([...running].map((job) => job.halt())).then(raiseAgain);
  }
}

function raiseAgain(): void {
  unlisten();
  setTimeout(() => {
    isExiting = false;
    failAll();
  }, DELIVERY_MS);
  process.kill(process.pid, "SIGINT");
}

/** The listeners of `signal-exit`, versions 3 and 4. Many packages load it, and it ends the process once it is alone. */
function exitHooks(): number {
  const emitters: ({ count?: number } | undefined)[] = [
    Reflect.get(process, "__signal_exit_emitter__"),
    Reflect.get(globalThis, Symbol.for("signal-exit: emitter")),
  ];
  return emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
}
