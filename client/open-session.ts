import { inspectWorker } from "./catalogue/stages.js";
import type { StoreKind } from "./catalogue/stores.js";
import { chooseServer, type ServerOptions } from "./connect/choose-server.js";
import { Connection, DEFAULT_RETRY_MS, type SessionMark } from "./connect/connection.js";
import type { Endpoint } from "./connect/endpoint.js";
import { once } from "./connect/once.js";
import { Session } from "./dataframe/session.js";
import { attendNotebook } from "./display/notebook/attend.js";
import { attendRepl } from "./display/repl/attend.js";
import { GbxError } from "./errors.js";
import { installConnector } from "./local/install-connector.js";
import { installGdal } from "./local/install-gdal.js";
import { keepSession, takeKeptSession } from "./local/kept-session.js";
import { type Lease, leaseServer } from "./local/server.js";
import { answerOf } from "./plan/answer.js";
import { Compiler } from "./plan/compiler.js";
import { databricksPaths, localPaths, type Paths, remotePaths } from "./plan/paths.js";
import { openSource } from "./sources/open-source.js";
import { Stores } from "./stores/stores.js";
import { checkOptionNames, suggest } from "./suggest.js";
import { GdalSupply, shipGdal } from "./tiers/gdal-supply.js";
import { HeavyweightTier } from "./tiers/heavyweight/tier.js";
import { Adapter } from "./tiers/lightweight/adapter.js";
import { type KnownWorkers, Runtime } from "./tiers/lightweight/runtime.js";
import { LightweightTier } from "./tiers/lightweight/tier.js";
import { Udfs } from "./tiers/lightweight/udfs.js";
import { Shipments } from "./tiers/shipments.js";
import type { Tier } from "./tiers/tier.js";

const TIERS = {
  lightweight: (connection: Connection, runtime: () => Promise<Runtime>): Tier =>
    new LightweightTier(connection, runtime),
  heavyweight: (connection: Connection): Tier => new HeavyweightTier(connection),
};

export type TierName = "lightweight" | "heavyweight";

export interface ConnectOptions extends ServerOptions {
  /** The engine for `gbx` functions and formats: a Node sidecar on the workers, or a JAR in Spark's JVM. Default: `lightweight`. */
  readonly tier?: TierName;
  /** Keeps quiet about installing, uploading and waiting for a server, which is otherwise said on standard error. */
  readonly quiet?: boolean;
  /** How long to keep trying when the server stops answering. Default: two minutes; ten on Databricks; ten seconds for the embedded server. */
  readonly retryForMs?: number;
}

/** No network lies in between, so an embedded server that does not answer has stopped. */
const EMBEDDED_RETRY_MS = 10_000;
/** Long enough for a cluster to start. */
const DATABRICKS_RETRY_MS = 600_000;

interface Server {
  readonly endpoint: Endpoint;
  readonly paths: Paths;
  readonly retryForMs: number;
  readonly workers: KnownWorkers;
  readonly lease?: Lease;
  readonly installGdal?: () => Promise<unknown>;
  readonly installConnector?: (kind: StoreKind) => Promise<unknown>;
}

/** Opens a session. */
export async function connect(options: ConnectOptions = {}): Promise<Session> {
  attendNotebook();
  attendRepl();
  return (await openSession(options)).session;
}

export interface OpenSession {
  readonly session: Session;
  readonly compiler: Compiler;
  readonly adapter: Adapter;
  /** On the embedded server, has closing the session leave it for the next caller that `resumes`. */
  keep(): Promise<void>;
}

/** Only work that leaves no views, settings or functions of its own in a session may share one. */
export async function openSession(options: ConnectOptions, { resumes = false } = {}): Promise<OpenSession> {
  const { tier = "lightweight", remote, profile, quiet = false, retryForMs } = options;
  checkOptionNames("connect()", options, ["tier", "remote", "profile", "quiet", "retryForMs"]);
  if (retryForMs !== undefined && !(typeof retryForMs === "number" && retryForMs >= 0))
    throw new GbxError(`retryForMs is ${retryForMs}. Give a number of milliseconds, 0 or more.`);
  if (!Object.hasOwn(TIERS, tier))
    throw new GbxError(`There is no tier "${tier}". ${suggest(tier, Object.keys(TIERS))}`);

  const { endpoint } = chooseServer({ remote, profile });
  if (tier === "heavyweight" && endpoint?.databricks === "serverless") {
    throw new GbxError(
      "Databricks serverless compute cannot load the heavyweight tier's JAR. Use the lightweight tier, which gives " +
        "the same results, or a cluster in dedicated access mode.",
    );
  }

  const log = quiet ? undefined : (message: string) => console.error(message);
  const server = endpoint ? remoteServer(endpoint) : await embeddedServer(log);
  try {
    const { lease } = server;
    const patience = { retryForMs: retryForMs ?? server.retryForMs, isKnown: !endpoint, log };
    const open = (mark?: SessionMark): Promise<Connection> => Connection.open(server.endpoint, patience, mark);
    const connection = (resumes && lease && (await resume(lease, tier, open))) || (await open());
    lease?.bind(connection.serverSessionId);
    const shipments = new Shipments(connection, endpoint?.databricks === "serverless", log);
    const adapter = new Adapter(connection);
    const runtime = once(() => Runtime.upload(adapter, server.workers, shipments));
    const supplyGdal = server.installGdal ?? shipGdal(shipments, () => answerOf(compiler, inspectWorker, {}));
    const compiler: Compiler = new Compiler({
      connection,
      tier: TIERS[tier](connection, runtime),
      paths: server.paths,
      udfs: new Udfs(connection, runtime),
      gdal: new GdalSupply(connection.remedies, supplyGdal),
      stores: new Stores(connection, server.installConnector),
      openSource,
    });
    const keep = async (): Promise<void> => {
      lease?.bind("");
      if (lease && (await keepSession(lease, tier, connection.mark))) connection.disown();
      else lease?.bind(connection.serverSessionId);
    };
    return { session: new Session(compiler, () => lease?.release()), compiler, adapter, keep };
  } catch (error) {
    server.lease?.release();
    throw error;
  }
}

/** A kept session that has expired, or is of another build, is ended with its workers. */
async function resume(
  lease: Lease,
  tier: TierName,
  open: (mark: SessionMark) => Promise<Connection>,
): Promise<Connection | undefined> {
  const kept = await takeKeptSession(lease, tier);
  if (!kept) return undefined;
  const connection = await open(kept).catch(() => undefined);
  if (kept.isOwn && connection?.serverSessionId === kept.serverSessionId) return connection;
  await connection?.close();
  const last = await leaseServer();
  last.bind(kept.serverSessionId);
  last.release();
  return undefined;
}

const remoteServer = (endpoint: Endpoint): Server => ({
  endpoint,
  paths: endpoint.databricks ? databricksPaths : remotePaths,
  retryForMs: endpoint.databricks ? DATABRICKS_RETRY_MS : DEFAULT_RETRY_MS,
  workers: {},
});

async function embeddedServer(log?: (message: string) => void): Promise<Server> {
  const lease = await leaseServer({ log });
  return {
    endpoint: { host: "127.0.0.1", port: lease.port, tls: false, token: lease.token, headers: {} },
    paths: localPaths,
    retryForMs: EMBEDDED_RETRY_MS,
    workers: {
      pythonVersion: lease.pythonVersion,
      node: process.release.name === "node" && !process.versions.deno ? process.execPath : undefined,
    },
    lease,
    installGdal: () => installGdal(log),
    installConnector: (kind) => installConnector(kind, log),
  };
}
