/** What passes between a client and the supervisor. */

export interface EmbeddedServer {
  /** Spark Connect's, on 127.0.0.1. */
  readonly port: number;
  /** Every call must bring it, as `authorization: Bearer <token>`. */
  readonly token: string;
  /** The JVM's. */
  readonly pid: number;
  readonly sparkVersion: string;
  /** The workers', such as "3.11". */
  readonly pythonVersion: string;
  readonly logFile: string;
}

/** The content of the state file. */
export interface ServerState {
  readonly server: EmbeddedServer;
  readonly supervisor: {
    readonly pid: number;
    readonly port: number;
    /** The client sends `key` and expects `proof`, so that it never takes a stranger on that port for the server. */
    readonly key: string;
    readonly proof: string;
  };
}

/** `peek` leaves the idle clock alone. A `lease` lasts as long as its connection. `stop` is done when that closes. */
export type Request = "peek" | "lease" | "stop";

/** Sent once to a new supervisor, over its IPC channel. */
export interface Orders {
  readonly command: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly runDir: string;
  readonly stateFile: string;
  readonly idleSeconds: number;
  readonly server: Omit<EmbeddedServer, "port" | "pid">;
}

/** The supervisor's answer to its orders. */
export type Report = { readonly ready: true } | { readonly ready: false; readonly reason: string };
