import { PINNED_SPARK_VERSION } from "../client/local/settings.js";
import { ensureVenv, type Venv } from "../client/local/venv.js";

/** PySpark's own Connect client at the pinned release, as a peer for tests and benchmarks. It has no JVM side. */
export const pysparkClient = (): Promise<Venv> =>
  ensureVenv(
    {
      title: `PySpark client ${PINNED_SPARK_VERSION}`,
      requirements: [`pyspark-client==${PINNED_SPARK_VERSION}`, "pyarrow==26.0.1", "pandas==2.3.3", "numpy==2.4.6"],
    },
    console.error,
  );
