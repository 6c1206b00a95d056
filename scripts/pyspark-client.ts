import { SPARK_COMPANIONS } from "../client/local/install.js";
import { PINNED_SPARK_VERSION } from "../client/local/settings.js";
import { ensureVenv, type Venv } from "../client/local/venv.js";

/** PySpark's own Connect client at the pinned release, as a peer for tests and benchmarks. It has no JVM side. */
export const pysparkClient = (): Promise<Venv> =>
  ensureVenv(
    {
      title: `PySpark client ${PINNED_SPARK_VERSION}`,
      requirements: [`pyspark-client==${PINNED_SPARK_VERSION}`, ...SPARK_COMPANIONS],
    },
    console.error,
  );
