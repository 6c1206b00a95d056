import { AsyncLocalStorage } from "node:async_hooks";

/** How far a job has come. `totalTasks` grows as Spark starts further stages. */
export interface Progress {
  readonly completedTasks: number;
  readonly totalTasks: number;
}

/** What every action takes. */
export interface ActionOptions {
  /** Cancels the action's jobs on the server, and rejects it with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Told of its progress as often as the server reports it. */
  readonly onProgress?: (progress: Progress) => void;
}

/** An action as the client itself may start one. */
export interface Action extends ActionOptions {
  /** Sees each plan before it is run, and each request to analyse one. It can stop them by aborting the signal. */
  vet?(request: object): void;
}

/** Stands around a whole action, and runs it with options of its choosing. */
type Attendant = <R>(options: ActionOptions, work: (options: ActionOptions) => Promise<R>) => Promise<R>;

const current = new AsyncLocalStorage<Action>();
let attendant: Attendant | undefined;

/** For the whole process, from now on. */
export function attendActions(by: Attendant): void {
  attendant = by;
}

/** An action may take many calls to the server, from several layers. All that `work` makes get these options. */
export function during<R>(options: Action | undefined, work: () => Promise<R>): Promise<R> {
  if (attendant && !current.getStore()) return attendant(options ?? {}, (attended) => current.run(attended, work));
  return options ? current.run(options, work) : work();
}

export const currentAction = (): Action => current.getStore() ?? {};

/** Calls `listener` when one of the signals aborts, at once if one has. Gives the way to stop listening. */
export function onAbort(
  signals: readonly (AbortSignal | undefined)[],
  listener: (reason: unknown) => void,
): () => void {
  const hear = (): void => {
    const aborted = signals.find((signal) => signal?.aborted);
    if (aborted) listener(aborted.reason);
  };
  for (const signal of signals) signal?.addEventListener("abort", hear);
  hear();
  return () => {
    for (const signal of signals) signal?.removeEventListener("abort", hear);
  };
}
