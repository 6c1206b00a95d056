import { join } from "node:path";
import { STORES } from "../catalogue/stores.js";
import { heapMegabytes, type Machine } from "./machine.js";

export const LOOPBACK = "127.0.0.1";

export interface Tuning {
  readonly machine: Machine;
  readonly master: string | undefined;
  readonly memory: string | undefined;
  readonly javaOptions?: string;
}

/** Sessions share the server, so none may be lent a file system that holds another's credentials. */
const STORE_SETTINGS = Object.values(STORES).flatMap(({ schemes, defaults }) => [
  ...Object.entries(defaults),
  ...schemes.map((scheme) => [`fs.${scheme}.impl.disable.cache`, "true"]),
]);

/** Hadoop's own list passes over `~/.aws`, which the lightweight tier reads. */
const S3_CREDENTIALS = [
  "org.apache.hadoop.fs.s3a.TemporaryAWSCredentialsProvider",
  "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
  "software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider",
];

/** Spark's settings for a server whose files all lie in `runDir`. */
export function sparkConfig(runDir: string, { machine, master, memory, javaOptions }: Tuning): Record<string, string> {
  const temporary = join(runDir, "tmp");
  return {
    "spark.app.name": "gbx-connect",
    "spark.master": master ?? `local[${machine.cores}]`,
    "spark.driver.memory": memory ?? `${heapMegabytes(machine)}m`,
    // Spark joins these into a task for each core, which come out even only if the pieces are small.
    "spark.sql.shuffle.partitions": String(8 * machine.cores),

    "spark.connect.grpc.binding.address": LOOPBACK,
    "spark.connect.grpc.binding.port": "0",
    "spark.driver.bindAddress": LOOPBACK,
    "spark.driver.host": LOOPBACK,
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    // Guards Spark's internal ports from other users. Only without separate executors does Spark make its own secret.
    "spark.authenticate": String(!master?.startsWith("local-cluster")),

    "spark.python.daemon.module": "gbx_daemon",
    "spark.connect.progress.reportInterval": "500ms",

    ...Object.fromEntries(STORE_SETTINGS.map(([name, value]) => [`spark.hadoop.${name}`, value])),
    "spark.hadoop.fs.s3a.aws.credentials.provider": S3_CREDENTIALS.join(),

    "spark.local.dir": temporary,
    "spark.checkpoint.dir": join(runDir, "checkpoints"),
    "spark.sql.warehouse.dir": join(runDir, "warehouse"),
    "spark.driver.extraJavaOptions": `"-Djava.io.tmpdir=${temporary.replace(/["\\]/g, "\\$&")}"`,
    ...(javaOptions && {
      "spark.driver.defaultJavaOptions": javaOptions,
      "spark.executor.defaultJavaOptions": javaOptions,
    }),
  };
}

/** Warnings, and the one line from which the supervisor learns the port. */
export const LOG_CONFIG: Record<string, string> = {
  "rootLogger.level": "warn",
  "rootLogger.appenderRef.console.ref": "console",
  "appender.console.type": "Console",
  "appender.console.name": "console",
  "appender.console.target": "SYSTEM_ERR",
  "appender.console.layout.type": "PatternLayout",
  "appender.console.layout.pattern": "%d{ISO8601} %p %c{1}: %m%n%ex",
  "logger.server.name": "org.apache.spark.sql.connect.service.SparkConnectServer",
  "logger.server.level": "info",
  "logger.native.name": "org.apache.hadoop.util.NativeCodeLoader",
  "logger.native.level": "error",
};

/** The text of a Java properties file. */
export function propertiesText(properties: Record<string, string>): string {
  return Object.entries(properties)
    .map(([key, value]) => `${key}=${value.replaceAll("\\", "\\\\")}\n`)
    .join("");
}
