/** A program whose write takes a minute, for Ctrl-C to stop. Arguments: a remote, a folder, and how it treats Ctrl-C. */

import { start } from "node:repl";
import { connect } from "../../client/index.js";

const [remote, folder, manner] = process.argv.slice(2);
const spark = await connect({ remote });
if (manner === "handler") process.once("SIGINT", () => console.log("own handler"));
const repl = manner === "repl" ? start() : undefined;
try {
  await spark
    .sql("SELECT reflect('java.lang.Thread', 'sleep', 100L) AS slept FROM range(0, 600, 1, 1)")
    .write.format("parquet")
    .save(folder);
} catch (error) {
  console.log(`${(error as Error).name}, then ${await spark.range(3).count()} rows`);
}
repl?.close();
