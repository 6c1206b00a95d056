import { mkdtempSync, readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stopSupervisor } from "../../client/local/control.js";
import { useOnlyEmbeddedServers } from "../../scripts/embedded-only.js";
import { confineStores } from "./stores/object-store.js";

export const OLDEST_SPARK = "4.0.1";

/** Tests are thousands of small queries, on which the JVM's optimising compiler spends more than it saves. */
const JAVA_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseParallelGC";

/**
 * Gives the run servers of its own, which start on first use and stop at its end. To keep them between runs, set
 * `GBX_STATE_DIR` yourself.
 */
export default function setup() {
  useOnlyEmbeddedServers();
  confineStores();
  const scratch = mkdtempSync(join(tmpdir(), "gbx-test-"));
  process.env.GBX_TEST_SCRATCH = scratch;
  process.env.GBX_STATE_DIR ??= join(scratch, "servers");
  process.env.GBX_SERVER_JAVA_OPTIONS ??= JAVA_OPTIONS;
  return async () => {
    const states = readdirSync(scratch).includes("servers") ? readdirSync(join(scratch, "servers")) : [];
    for (const state of states) await stopSupervisor(join(scratch, "servers", state));
    // A cluster may still be stopping.
    await rm(scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 300 });
  };
}
