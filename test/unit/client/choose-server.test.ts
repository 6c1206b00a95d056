import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { chooseServer, type ServerOptions } from "../../../client/connect/choose-server.js";
import { databricksPaths, unmounted } from "../../../client/plan/paths.js";
import { temporaryFolder } from "../../support/folders.js";

const PROFILES = `
; Saved by hand.
[DEFAULT]
host  = default.example
token = secret-default
cluster_id = c-default

[prod.eu]   # the real one
  Host = https://prod.example/?o=123#job/4
  client_id: principal
  client_secret = secret#prod;1 ; rotated in May
  serverless_compute_id = "auto"

[person]
host = https://person.example:8443/
auth_type = databricks-cli
token =

[both]
host = both.example
token = secret-both
client_id = principal
client_secret = secret-both
cluster_id = c-both
`;

type Variables = Record<string, string>;

/** Variables in capitals but for `SPARK_*` lack their `DATABRICKS_`. */
function choose(options: ServerOptions, variables: Variables = {}, file: string | Buffer | null = PROFILES) {
  const home = temporaryFolder();
  if (file !== null) writeFileSync(join(home, ".databrickscfg"), file);
  for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const named = Object.entries(variables).map(([name, value]) => [name.replace(/^(?!SPARK_)/, "DATABRICKS_"), value]);
  return chooseServer(options, Object.fromEntries(named));
}

const OWN = { HOST: "own.example", TOKEN: "secret-own", CLUSTER_ID: "c-own" };
const EVERYTHING = { ...OWN, SPARK_REMOTE: "sc://variable/;token=secret-remote" };
const PROD = "profile prod.eu, OAuth, serverless at prod.example";

it.each<[ServerOptions, Variables, string]>([
  [{ remote: "sc://option", profile: "prod.eu" }, EVERYTHING, "the option remote, no TLS, sc://option:15002"],
  [{ profile: "prod.eu" }, EVERYTHING, PROD],
  [{}, EVERYTHING, "SPARK_REMOTE, TLS, token, sc://variable:15002"],
  [{}, OWN, "the DATABRICKS_* variables, personal token, cluster c-own at own.example"],
  [{}, { SPARK_REMOTE: "", HOST: " ", RUNTIME_VERSION: "17.3" }, "the embedded server"],
  [{}, { CONFIG_PROFILE: "prod.eu" }, PROD],
  [{ profile: "prod.eu" }, { CONFIG_PROFILE: "both", TOKEN: "secret-own", CLUSTER_ID: "c-own" }, PROD],
  [
    {},
    { CONFIG_PROFILE: "prod.eu", TOKEN: "secret-own", CLUSTER_ID: "c-own" },
    "profile prod.eu, personal token, cluster c-own at prod.example",
  ],
  [{}, { CLUSTER_ID: "c-own" }, "profile DEFAULT, personal token, cluster c-own at default.example"],
  [{}, { CONFIG_FILE: "~/.databrickscfg" }, "profile DEFAULT, personal token, cluster c-default at default.example"],
  [{ profile: "person" }, { CLUSTER_ID: "c-own" }, "profile person, CLI login, cluster c-own at person.example:8443"],
  [{ profile: "both" }, { AUTH_TYPE: "oauth-m2m" }, "profile both, OAuth, cluster c-both at both.example"],
  // The profile's token does not go to another host.
  [
    {},
    { CONFIG_PROFILE: "DEFAULT", HOST: "own.example", CLUSTER_ID: "c-own" },
    "the DATABRICKS_* variables, CLI login, cluster c-own at own.example",
  ],
])("%j with %j is %s", (options, variables, description) => {
  expect(choose(options, variables).description).toBe(description);
});

it("default_profile comes before DEFAULT", () => {
  const file = `${PROFILES}[__settings__]\ndefault_profile = prod.eu`;
  expect(choose({}, { SERVERLESS_COMPUTE_ID: "auto" }, file).description).toBe(PROD);
});

it.each(["utf8", "utf16le"] as const)("a file saved on Windows as %s is read", (encoding) => {
  const text = "\ufeff[win]\r\nhost = HTTPS://Win.example/\r\ntoken = a#b;c= # mine\r\ncluster_id = c-1\r\n";
  expect(
    choose({ profile: "win" }, { SPARK_CONNECT_USER_AGENT: "etl" }, Buffer.from(text, encoding)).endpoint,
  ).toMatchObject({
    host: "win.example",
    port: 443,
    tls: true,
    token: "a#b;c=",
    userAgent: "etl",
    headers: { "x-databricks-cluster-id": "c-1" },
  });
});

it.each<[ServerOptions, Variables, RegExp, (string | null)?]>([
  [{ profile: "prod" }, {}, /no Databricks profile "prod" in .*cfg\. It has DEFAULT, prod.eu, person, both\.$/],
  [{ profile: "prod" }, {}, /since .*\.databrickscfg does not exist/, null],
  [{ profile: "sc://host/;token=secret" }, {}, /no Databricks profile "sc:\/\/host\/;\*\*\*"/],
  [{ profile: "" }, {}, /option profile is empty/],
  [{ profile: "a" }, {}, /line 2 is neither/, "[a]\nsecret-alone"],
  [{}, { CONFIG_FILE: "/" }, /cannot be read \(EISDIR\)/],
  // Nothing is inherited from DEFAULT.
  [{ profile: "person" }, {}, /No Databricks compute is named. Set cluster_id in the profile person/],
  [{ profile: "both" }, {}, /Both token in the profile both and client_id in the profile both are set/],
  [{}, { TOKEN: "secret-own" }, /Set DATABRICKS_HOST.\nDatabricks was chosen because DATABRICKS_TOKEN is set/],
  [{}, { ...OWN, HOST: "http://own.example" }, /DATABRICKS_HOST starts with http:\/\/, which would send/],
  [{}, { ...OWN, HOST: "http://127.0.0.1.example" }, /in clear/],
  [{}, { ...OWN, HOST: "https://me:secret@own.example" }, /DATABRICKS_HOST is not a workspace's address/],
  [{}, { ...OWN, HOST: "own.example;token=secret" }, /DATABRICKS_HOST is not a workspace's address/],
  [{}, { ...OWN, HOST: "accounts.cloud.example" }, /an account's console/],
  [{}, { ...OWN, TOKEN: "secret\nown" }, /DATABRICKS_TOKEN has a space or a character/],
  [{}, { ...OWN, TOKEN: "", CLIENT_ID: "principal" }, /needs a client secret. Set DATABRICKS_CLIENT_SECRET/],
  [{}, { ...OWN, TOKEN: "", AUTH_TYPE: "pat" }, /there is no token/],
  [{}, { ...OWN, AUTH_TYPE: "azure-cli" }, /DATABRICKS_AUTH_TYPE is "azure-cli", which is not supported/],
  [{}, { ...OWN, SERVERLESS_COMPUTE_ID: "auto" }, /Both DATABRICKS_CLUSTER_ID and DATABRICKS_SERVERLESS/],
  [{}, { ...OWN, CLUSTER_ID: "", SERVERLESS_COMPUTE_ID: "false" }, /can only be "auto"/],
  [{}, { ...OWN, CLUSTER_ID: "My cluster" }, /DATABRICKS_CLUSTER_ID is not a cluster's id/],
])("%j with %j is refused: %s", (options, variables, message, file = PROFILES) => {
  const attempt = () => choose(options, variables, file);
  expect(attempt).toThrow(message);
  expect(attempt).not.toThrow(/secret[-@\n"]|=secret/);
});

it.each([
  ["dbfs:/FileStore/a b.shp", "/dbfs/FileStore/a b.shp", "dbfs:/FileStore/a b.shp"],
  ["DBFS:///Volumes2/a", "/dbfs/Volumes2/a", "dbfs:/Volumes2/a"],
  ["dbfs:/Volumes/c/s/v/*.shp", "/Volumes/c/s/v/*.shp", "dbfs:/Volumes/c/s/v/*.shp"],
  ["/Volumes/c/s/v", "/Volumes/c/s/v", "dbfs:/Volumes/c/s/v"],
  ["/tmp/dbfs/a", "/tmp/dbfs/a", "file:/tmp/dbfs/a"],
])("on Databricks %s is %s for the workers", (given, mounted, address) => {
  expect(databricksPaths.exact(given)).toBe(mounted);
  expect(unmounted(`file:${mounted}`)).toBe(address);
  expect([databricksPaths.native(given), databricksPaths.pattern(given)]).toEqual([given, given]);
});

it("on Databricks an object store's path stays, and a relative one is refused", () => {
  expect(databricksPaths.exact("s3://bucket/a")).toBe("s3://bucket/a");
  expect(() => databricksPaths.exact("map.pmtiles")).toThrow(/map.pmtiles: on Databricks a relative path/);
});
