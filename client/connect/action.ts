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

const current = new AsyncLocalStorage<ActionOptions>();

/** An action may take many calls to the server, from several layers. All that `work` makes get these options. */
export const during = <R>(options: ActionOptions | undefined, work: () => Promise<R>): Promise<R> =>
  options ? current.run(options, work) : work();

export const currentAction = (): ActionOptions => current.getStore() ?? {};
