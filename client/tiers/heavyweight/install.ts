import { createHash } from "node:crypto";
import type { Connection } from "../../connect/connection.js";
import { ExecutionError, SparkError } from "../../connect/errors.js";
import { builtName, readBuilt } from "../../local/built.js";
import { catalogueJson } from "./catalogue-json.js";

/** Uploads the JAR to a session, and has it register the catalogue there. */
export async function installJar(connection: Connection): Promise<void> {
  const refusal = await uploadJar(connection);
  const options = { catalogue: createHash("sha256").update(catalogueJson()).digest("hex") };
  try {
    await connection.columns({ read: { dataSource: { format: "register_ds", options } } });
  } catch (error) {
    if (!(error instanceof SparkError) || error instanceof ExecutionError) throw error;
    throw new SparkError(
      "The server does not take the heavyweight tier's JAR. Use the lightweight tier, with " +
        `connect({ tier: "lightweight" }) or --tier lightweight.\nThe cause: ${(refusal ?? error).message}`,
      error,
    );
  }
}

/** Gives the server's refusal, if any. A cluster that takes no uploads may still have the JAR on its class path. */
async function uploadJar(connection: Connection): Promise<Error | undefined> {
  if (connection.hasInherited(builtName("jar"))) return undefined;
  const jar = await readBuilt("jar");
  return connection.upload(`jars/${jar.name}`, jar.content).then(
    () => undefined,
    (error: Error) => error,
  );
}
