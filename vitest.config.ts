import { defineConfig } from "vitest/config";
import { LongestFirst } from "./test/support/sequencer.js";
import { OLDEST_SPARK } from "./test/support/test-servers.js";

const slow = { testTimeout: 240_000, hookTimeout: 240_000 };

/** These look at the server's processes, or need its cores free. */
const ALONE = "test/spark/{execution,heavyweight,kept-session,sidecar}.test.ts";

/** Groups run one after another. A worker keeps its modules from file to file, and so its sessions. */
const onSpark = (name: string, groupOrder: number, maxWorkers: number, more: object) => ({
  test: { name, ...more, ...slow, isolate: false, maxWorkers, sequence: { groupOrder } },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/test-servers.ts",
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    projects: [
      { test: { name: "unit", include: ["test/unit/**/*.test.ts", "test/types/*.test.ts"], testTimeout: 120_000 } },
      { test: { name: "local", include: ["test/local/**/*.test.ts"], ...slow } },
      { test: { name: "viewer", include: ["test/viewer/**/*.test.ts"], ...slow } },
      onSpark("spark", 1, 3, { include: ["test/spark/**/*.test.ts"], exclude: [ALONE] }),
      onSpark("spark-alone", 2, 1, { include: [ALONE] }),
      onSpark("spark-4.0", 1, 3, {
        include: ["test/spark/{functions,geometry-functions,main-job,udf}.test.ts"],
        // Its Python workers get times as local ones, so they are given a zone whose clocks change.
        env: { GBX_SPARK_VERSION: OLDEST_SPARK, TZ: "America/New_York" },
      }),
      onSpark("cluster", 1, 3, { include: ["test/cluster/*.test.ts"] }),
    ],
  },
});
