import { GbxError } from "../errors.js";
import { chosenVariable, databricksSettings } from "./databricks/settings.js";
import { workspaceOf } from "./databricks/workspace.js";
import { type Endpoint, parseRemote } from "./endpoint.js";

export interface ServerOptions {
  /** A server, as `sc://host:port/;name=value`. It comes before every other way of naming one. */
  readonly remote?: string;
  /**
   * A profile in `~/.databrickscfg`. Without this and `remote`, the server is that of `SPARK_REMOTE`, else that of the
   * `DATABRICKS_*` variables, else the embedded one.
   */
  readonly profile?: string;
}

export interface ServerChoice {
  /** Which server and why, such as `profile prod, OAuth, cluster 0123 at host`. It holds no secret. */
  readonly description: string;
  /** Undefined for the embedded server. */
  readonly endpoint?: Endpoint;
}

/** Reads the options, the variables and `~/.databrickscfg`, and contacts no one. */
export function chooseServer(options: ServerOptions, env: NodeJS.ProcessEnv = process.env): ServerChoice {
  const named = namedServer(options, env);
  if (!named) return { description: "the embedded server" };
  const userAgent = named.endpoint.userAgent ?? (env.SPARK_CONNECT_USER_AGENT || undefined);
  return { ...named, endpoint: { ...named.endpoint, userAgent } };
}

function namedServer({ remote, profile }: ServerOptions, env: NodeJS.ProcessEnv): Required<ServerChoice> | undefined {
  for (const [name, value] of Object.entries({ remote, profile })) {
    if (value !== undefined && (typeof value !== "string" || value === "")) {
      throw new GbxError(`The option ${name} is empty, or is not text. Leave it out for the default server.`);
    }
  }
  if (remote !== undefined) return addressed(remote, "the option remote");
  if (profile !== undefined) return workspaceOf(databricksSettings(profile, env), env);
  if (env.SPARK_REMOTE) return addressed(env.SPARK_REMOTE, "SPARK_REMOTE");
  const variable = chosenVariable(env);
  if (variable === undefined) return undefined;
  try {
    return workspaceOf(databricksSettings(undefined, env), env);
  } catch (error) {
    if (!(error instanceof GbxError)) throw error;
    throw new GbxError(
      `${error.message}\nDatabricks was chosen because ${variable} is set. For the embedded server, unset the ` +
        "DATABRICKS_* variables.",
    );
  }
}

function addressed(remote: string, origin: string): Required<ServerChoice> {
  const endpoint = parseRemote(remote);
  const { host, port, tls, token } = endpoint;
  const facts = [origin, tls ? "TLS" : "no TLS", ...(token === undefined ? [] : ["token"]), `sc://${host}:${port}`];
  return { description: facts.join(", "), endpoint };
}
