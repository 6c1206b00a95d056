/** Getting into a workspace, and failing to. No query runs, so there is no Spark behind it. */

import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { type AddressInfo, connect as dial } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { status } from "@grpc/grpc-js";
import { afterAll, expect, it, onTestFinished, vi } from "vitest";
import { redact } from "../../../client/connect/secrets.js";
import { ConnectionError, type ConnectOptions, connect, type Session } from "../../../client/index.js";
import { temporaryFolder } from "../../support/folders.js";
import { makeCertificates } from "../../support/network/certificates.js";
import {
  CLIENT_ID,
  CLIENT_SECRET,
  CLUSTER_ID,
  PERSONAL_TOKEN,
  stubDatabricks,
  TOKEN_SECONDS,
  Workspace,
} from "../../support/network/workspace.js";
import { runGbx } from "../../support/spark.js";

/** Only the proxy below knows this name. */
const FAR_HOST = "workspace.invalid";
const folder = mkdtempSync(join(tmpdir(), "gbx-"));
const certificates = makeCertificates(folder, ["localhost", FAR_HOST]);
afterAll(() => rmSync(folder, { recursive: true }));

const OAUTH = { CLIENT_ID, CLIENT_SECRET };
const PENDING = [status.FAILED_PRECONDITION, "BAD_REQUEST: The cluster is in unexpected state Pending."] as const;

async function workspaceWith(variables: Record<string, string | undefined>): Promise<Workspace> {
  const workspace = await Workspace.start(certificates);
  stubDatabricks({ HOST: workspace.host, CLUSTER_ID, ...variables });
  return workspace;
}

const shown = (value: unknown): string => inspect(value, { depth: null, showHidden: true }) + JSON.stringify(value);

/** All that can be seen of the error. */
async function failure(work: Promise<unknown> | ConnectOptions = {}): Promise<string> {
  const error = await (work instanceof Promise ? work : connect(work)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConnectionError);
  return shown(error);
}

const ask = (spark: Session) => spark.conf.get("spark.sql.ansi.enabled");

function passSeconds(seconds: number): void {
  vi.setSystemTime(Date.now() + seconds * 1000);
  onTestFinished(() => void vi.useRealTimers());
}

it("serverless gets the session's id as a header, and the user agent of the variable", async () => {
  const workspace = await workspaceWith({ TOKEN: PERSONAL_TOKEN, CLUSTER_ID: "", SERVERLESS_COMPUTE_ID: "auto" });
  vi.stubEnv("SPARK_CONNECT_USER_AGENT", "nightly-etl");
  await expect(connect({ tier: "heavyweight" })).rejects.toThrow(/serverless compute cannot load the heavyweight/);
  await (await connect()).close();
  expect(workspace.calls.map(({ method }) => method)).toEqual(["AnalyzePlan", "ReleaseSession"]);
  for (const { headers, request, refusal } of workspace.calls) {
    expect(refusal).toBeUndefined();
    expect(request).toMatchObject({ sessionId: headers["x-databricks-session-id"], clientType: "nightly-etl" });
  }
});

it("a token is renewed 40 s before it expires or when it is refused, once for all the calls that wait", async () => {
  const workspace = await workspaceWith(OAUTH);
  const spark = await connect();
  const tokensAfterCalls = async (): Promise<number> => {
    await Promise.all(Array.from({ length: 8 }, () => ask(spark)));
    return workspace.issued.length;
  };
  passSeconds(TOKEN_SECONDS - 600);
  expect(await tokensAfterCalls()).toBe(1);
  passSeconds(561);
  expect(await tokensAfterCalls()).toBe(2);
  expect(workspace.calls.filter(({ refusal }) => refusal)).toEqual([]);
  workspace.revokeTokens();
  expect(await tokensAfterCalls()).toBe(3);
  workspace.revokeTokens();
  await spark.close();
  expect(workspace.calls.at(-1)).toMatchObject({ method: "ReleaseSession", refusal: undefined });
});

it("a session outlives an outage of the token endpoint, but not a second refusal", async () => {
  const workspace = await workspaceWith(OAUTH);
  workspace.nextTokenAnswers.push([429, ""]);
  await using spark = await connect();
  passSeconds(TOKEN_SECONDS);
  workspace.nextTokenAnswers.push([503, ""], [502, "<html>"]);
  await ask(spark);
  expect(workspace.httpRequests).toHaveLength(5);

  workspace.nextRefusals.push([status.UNAUTHENTICATED, "No"], [status.PERMISSION_DENIED, `No ${workspace.issued[1]}`]);
  expect(await failure(ask(spark))).toMatch(/refused the credentials: No \*\*\*\s+Check that the service principal/);
  expect(workspace.issued).toHaveLength(3);
});

it("the token endpoint's failures are explained without the secret, which follows no redirect", async () => {
  const workspace = await workspaceWith({ CLIENT_ID, CLIENT_SECRET: "a-wrong-secret" });
  const refused = await failure();
  expect(refused).toContain(
    "HTTP 401: Client authentication failed for Basic *** (the-principal:***)). Check DATABRICKS_CLIENT_ID and",
  );
  expect(refused).not.toMatch(new RegExp(`a-wrong-secret|${btoa("the-principal:a-wrong-secret")}`));

  workspace.nextTokenAnswers.push([307, "", { location: `${workspace.host}/elsewhere` }], [200, "<html>"], [500, ""]);
  expect(await failure()).toContain("A redirect is not followed");
  expect(await failure()).toContain("answered without a token");
  expect(await failure()).toContain("(HTTP 500). Try again later.");
  expect(workspace.httpRequests).toEqual(Array(4).fill("/oidc/v1/token"));
  expect(workspace.calls).toEqual([]);
});

it("a refused token is not repeated, by the API or by the command", async () => {
  const workspace = await workspaceWith({ TOKEN: "a-wrong-token" });
  const address = `sc://localhost:${workspace.port}/;use_ssl=true`;
  const [byVariable, byHeader, command, mistyped] = await Promise.all([
    failure(),
    failure({ remote: `${address};authorization=Bearer%20a-wrong-token` }),
    runGbx(["sql", "SELECT 1", "--stack"]),
    runGbx(["sql", "SELECT 1", `--remot=${address};token=a-wrong-token`]),
  ]);
  expect(byVariable).toMatch(/Invalid token: Bearer \*\*\*\s+Check that DATABRICKS_TOKEN is for this workspace/);
  expect(byHeader).toContain("Invalid token: ***");
  expect(command).toMatchObject({ status: 1, stderr: expect.stringContaining("refused the credentials") });
  expect(mistyped.stderr).toContain("unknown option");
  expect([byVariable, byHeader, command.stderr, mistyped.stderr].join()).not.toContain("a-wrong-token");
  expect(workspace.calls).toHaveLength(3);
});

it("a secret is hidden in each of its spellings, and a short one spares longer words", () => {
  expect(redact('a+b/"c"d, a%2Bb%2F%22c%22d, a+b/\\"c\\"d', ['a+b/"c"d'])).toBe("***, ***, ***");
  expect(redact("the table has no tab", ["tab", ""])).toBe("the table has no ***");
});

it.each([OAUTH, { TOKEN: PERSONAL_TOKEN }])(
  "nothing is sent to a server with a bad certificate (%#)",
  async (login) => {
    const workspace = await workspaceWith(login);
    const other = await Workspace.start(makeCertificates(temporaryFolder(), ["other.invalid"]));
    expect(await failure()).toMatch(/certificate is not trusted.* set GRPC_DEFAULT_SSL_ROOTS_FILE_PATH/);
    stubDatabricks({ HOST: other.host });
    expect(await failure()).toContain("Its certificate is for another name");
    vi.stubEnv("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH", join(folder, "absent.pem"));
    await expect(connect()).rejects.toThrow(/absent.pem, which cannot be read/);
    vi.stubEnv("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH", undefined);
    expect(await failure()).toMatch(/certificate is not trusted.* set NODE_EXTRA_CA_CERTS/);
    expect([workspace, other].flatMap(({ calls, httpRequests }) => [...calls, ...httpRequests])).toEqual([]);
  },
);

it("a cluster that is starting is waited for, and one that is stopped or unknown is an error", async () => {
  const workspace = await workspaceWith({ TOKEN: PERSONAL_TOKEN });
  const notes = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => notes.mockRestore());
  workspace.nextRefusals.push(PENDING, PENDING);
  await (await connect()).close();
  expect(notes.mock.calls).toEqual([[`Waiting for Databricks cluster ${CLUSTER_ID} to start.`]]);

  workspace.nextRefusals.push(PENDING, [status.UNAVAILABLE, "The cluster is in unexpected state Terminated."]);
  expect(await failure({ retryForMs: 0 })).toContain(`cluster ${CLUSTER_ID} is still starting after 0 s`);
  expect(await failure()).toContain(`cluster ${CLUSTER_ID} is not running. Start it`);
  stubDatabricks({ CLUSTER_ID: "0000-other" });
  expect(await failure()).toContain("cluster 0000-other is not in the workspace localhost");
});

it("a profile with no credentials asks the CLI, which gets the profile's name as it is", async () => {
  const workspace = await workspaceWith({ HOST: "" });
  const bin = temporaryFolder();
  const profile = "me; echo $HOME";
  writeFileSync(join(bin, "profiles"), `[${profile}]\nhost = ${workspace.host}`);
  stubDatabricks({ CONFIG_FILE: join(bin, "profiles") });
  vi.stubEnv("PATH", bin);
  expect(await failure({ profile })).toContain('"databricks" cannot be run (ENOENT)');

  const install = (script: string) => writeFileSync(join(bin, "databricks"), `#!/bin/sh\n${script}`, { mode: 0o755 });
  const loggedIn = () => {
    const expiry = new Date(Date.now() + TOKEN_SECONDS * 1000).toISOString().replace("Z", "123456+00:00");
    const answer = JSON.stringify({ access_token: workspace.issueToken(), token_type: "Bearer", expiry });
    install(`printf '%s|' "$@" "$DATABRICKS_CLUSTER_ID" >> '${bin}/runs'; echo '${answer}'`);
  };
  loggedIn();
  await using spark = await connect({ profile });
  await ask(spark);
  passSeconds(TOKEN_SECONDS - 39);
  loggedIn();
  await ask(spark);
  expect(readFileSync(join(bin, "runs"), "utf8")).toBe(`auth|token|--profile|${profile}||`.repeat(2));
  expect(workspace.calls.at(-1)?.headers.authorization).toBe(`Bearer ${workspace.issued[1]}`);

  install(`echo ${PERSONAL_TOKEN}; echo 'Error: ${workspace.issued[0]} has expired' >&2; exit 1`);
  const expired = await failure({ profile });
  expect(expired).toContain('gave no token: Error: *** has expired. Log in with "databricks auth login --profile me');
  expect(expired).not.toContain(PERSONAL_TOKEN);
});

it("through https_proxy both the token and the calls are tunnelled, and a secret for another machine takes TLS", async () => {
  const workspace = await workspaceWith({ ...OAUTH, HOST: FAR_HOST });
  const openings: [string | undefined, number][] = [];
  const proxy = createServer().on("connect", (request, client) => {
    const server = dial(workspace.port, "127.0.0.1");
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.once("data", ([first]: Buffer) => openings.push([request.url, first]));
    for (const socket of [client, server]) socket.on("error", () => {});
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("https_proxy", `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`);

  await (await connect()).close();
  const headers = `authorization=Bearer%20${PERSONAL_TOKEN};x-databricks-cluster-id=${CLUSTER_ID}`;
  await (await connect({ remote: `sc://${FAR_HOST}/;use_ssl=false;${headers}` })).close();
  const TLS_HANDSHAKE = 0x16;
  expect(openings).toEqual(Array(3).fill([`${FAR_HOST}:443`, TLS_HANDSHAKE]));
});
