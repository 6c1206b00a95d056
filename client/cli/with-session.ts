import { constants } from "node:os";
import type { Command } from "commander";
import { GbxError } from "../errors.js";
import type { ConnectOptions, Session } from "../index.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * Runs a command's work in a session. Ctrl-C closes the session, which cancels its job. Where it `isShared`, one
 * that succeeds leaves the session to the next such command.
 */
export async function withSession(
  command: Command,
  work: (spark: Session) => Promise<void>,
  { isShared = false } = {},
): Promise<void> {
  const { tier, remote, profile, quiet } = command.optsWithGlobals<ConnectOptions>();
  // Loaded here, so that commands with no session start quickly.
  const { openSession } = await import("../open-session.js");
  const { session: spark, keep } = await openSession({ tier, remote, profile, quiet }, { resumes: isShared });
  const interrupted = new Promise<never>((_, reject) => {
    for (const signal of SIGNALS) {
      process.once(signal, () => {
        process.exitCode = 128 + constants.signals[signal];
        reject(new GbxError("Cancelled."));
      });
    }
  });
  try {
    await Promise.race([work(spark), interrupted]);
    if (isShared) await keep();
  } finally {
    await spark.close();
  }
}
