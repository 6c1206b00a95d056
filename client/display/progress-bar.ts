import { SingleBar } from "cli-progress";
import type { Progress } from "../connect/action.js";

const STEPS = 1000;

/** Runs work with a bar on standard error, if that is a terminal. */
export async function withProgressBar<R>(
  label: string,
  work: (onProgress: (progress: Progress) => void) => Promise<R>,
): Promise<R> {
  if (!process.stderr.isTTY) return work(() => {});
  const bar = new SingleBar({
    format: `${label} [{bar}] {tasks} {duration_formatted}`,
    barsize: 30,
    clearOnComplete: true,
    forceRedraw: true,
    linewrap: true,
    stream: process.stderr,
  });
  let shown = 0;
  bar.start(STEPS, 0, { tasks: "starting" });
  try {
    return await work(({ completedTasks, totalTasks }) => {
      // Spark announces a stage only as it starts. Leaving room for more keeps the bar from running back.
      shown = Math.max(shown, Math.floor((STEPS * completedTasks) / (totalTasks + 2)));
      bar.update(shown, { tasks: `${completedTasks}/${totalTasks} tasks` });
    });
  } finally {
    bar.stop();
  }
}
