import { GbxError } from "../errors.js";

/** Where a Spark Connect server is, and what to tell it. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly tls: boolean;
  readonly token?: string;
  readonly userId?: string;
  readonly userAgent?: string;
  readonly sessionId?: string;
  readonly headers: Readonly<Record<string, string>>;
}

const DEFAULT_PORT = 15002;
const SHAPE = /^sc:\/\/(\[[0-9a-f:.]+\]|[^\s:/;?#@[\]]+)(?::(\d{1,5}))?(?:\/?;(.*)|\/)?$/i;

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(host);

/** Reads `sc://host:port/;name=value;...`. Errors never repeat the string, since it may hold a token. */
export function parseRemote(remote: string): Endpoint {
  const match = SHAPE.exec(remote.trim());
  const port = Number(match?.[2] ?? DEFAULT_PORT);
  if (!match || port < 1 || port > 65535) {
    throw new GbxError("The remote is not a Spark Connect address. Write it as sc://host:port/;name=value");
  }
  const { token, use_ssl, user_id, user_agent, session_id, ...headers } = parameters(match[3] ?? "");
  const host = match[1];
  // A token goes in clear only to this machine.
  const tls = use_ssl?.toLowerCase() === "true" || (token !== undefined && !isLoopback(host));
  return { host, port, tls, token, userId: user_id, userAgent: user_agent, sessionId: session_id, headers };
}

function parameters(text: string): Record<string, string> {
  const pairs = text.split(";").filter((pair) => pair !== "");
  return Object.fromEntries(pairs.map(parameter));
}

function parameter(pair: string, index: number): [string, string] {
  const problem = new GbxError(
    `Parameter ${index + 1} of the remote is not name=value in printable, URL-encoded ASCII.`,
  );
  const match = /^([\w.-]+)=(.*)$/.exec(pair);
  if (!match) throw problem;
  let value: string;
  try {
    value = decodeURIComponent(match[2]);
  } catch {
    throw problem;
  }
  if (!/^[ -~]*$/.test(value)) throw problem;
  return [match[1].toLowerCase(), value];
}
