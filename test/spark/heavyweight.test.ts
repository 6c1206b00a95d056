import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as grpc from "@grpc/grpc-js";
import { unzipSync } from "fflate";
import { expect, it, onTestFinished, vi } from "vitest";
import { connect, F, gbx } from "../../client/index.js";
import { installSpark } from "../../client/local/install.js";
import { startServer } from "../../client/local/server.js";
import { packagePath } from "../../client/package-root.js";
import { descendantsOf } from "../support/processes.js";
import { feature, isBefore, scratchFolder, sessionOn, writeGeoJson } from "../support/spark.js";
import { decodeArchive } from "../support/tiles.js";

const JAR = packagePath("dist", "jvm", "gbx-connect.jar");

const dots = () =>
  writeGeoJson(
    join(scratchFolder(), "dots.geojson"),
    [1, 2].map((n) => feature("Point", [10 * n, 10], { n, other: "x" })),
  );

const planOf = async (spark, sql: string): Promise<string> => (await spark.sql(`EXPLAIN ${sql}`).collect())[0].plan;

it("the main job starts no Python or Node", async () => {
  const { pid } = await startServer();
  const before = descendantsOf(pid).map((process) => process.pid);
  const spark = await connect({ tier: "heavyweight" });
  onTestFinished(() => spark.close());
  expect(
    (await spark.read.format("geojson_gbx").load(dots()).write.vectorTiles(join(scratchFolder(), "map.pmtiles")))
      ?.tiles,
  ).toBeGreaterThan(10);
  expect(descendantsOf(pid).filter((process) => !before.includes(process.pid))).toEqual([]);
});

it("an aggregate is partial first, and a reader takes only the columns used", async () => {
  const plan = await planOf(
    await sessionOn("heavyweight"),
    `SELECT gbx_st_asmvt(geom_0, struct(n)) FROM geojson_gbx.\`${dots()}\``,
  );
  expect(plan).toContain("partial_gbx_st_asmvt");
  expect(plan).toMatch(/BatchScan geojson_ogr \S+\[n#\d+, geom_0#\d+\]/);
});

it("sessions on the two tiers do not disturb each other, or a third", async () => {
  const [heavy, light, plain] = await Promise.all([connect({ tier: "heavyweight" }), connect(), connect()]);
  onTestFinished(async () => void (await Promise.all([heavy.close(), light.close(), plain.close()])));
  const query = `SELECT t.z FROM geojson_ogr.\`${dots()}\`, LATERAL gbx_st_asmvt_pyramid(geom_0, NULL, 0, 2) t`;
  expect(await Promise.all([heavy, light, heavy, light].map((spark) => spark.sql(query).count()))).toEqual([
    6, 6, 6, 6,
  ]);
  expect(await planOf(heavy, query)).not.toMatch(/Python|Arrow/);
  expect(await planOf(light, query)).toMatch(isBefore(light, "4.1") ? /BatchEvalPython/ : /ArrowEvalPython/);
  expect(await plain.sql("SHOW USER FUNCTIONS").count()).toBe(0);
  await heavy.close();
  expect(await light.sql(query).count()).toBe(6);
});

it("a server that refuses JARs gives an error that suggests the lightweight tier", async () => {
  const { port, token } = await startServer();
  const spark = new grpc.Client(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
  const bytes = (message: Buffer) => message;
  const path = (name: string) => `/spark.connect.SparkConnectService/${name}`;
  const forward = (name: string) => (call, answer) =>
    spark.makeUnaryRequest(path(name), bytes, bytes, call.request, call.metadata, answer);

  const proxy = new grpc.Server();
  for (const name of ["AnalyzePlan", "FetchErrorDetails", "ReleaseSession"])
    proxy.register(path(name), forward(name), bytes, bytes, "unary");
  proxy.register(
    path("AddArtifacts"),
    (_, answer) => answer({ code: grpc.status.PERMISSION_DENIED, details: "No JARs here." }),
    bytes,
    bytes,
    "clientStream",
  );
  const proxyPort = await promisify(proxy.bindAsync.bind(proxy))(
    "127.0.0.1:0",
    grpc.ServerCredentials.createInsecure(),
  );
  const session = await connect({ tier: "heavyweight", remote: `sc://127.0.0.1:${proxyPort}/;token=${token}` });
  onTestFinished(async () => {
    await session.close();
    proxy.forceShutdown();
    spark.close();
  });
  await expect(session.register()).rejects.toThrow(
    /does not take the heavyweight tier's JAR\. Use the lightweight tier.*No JARs here\./s,
  );
});

it("a JAR built from another catalogue is refused", async () => {
  const { functions } = await import("../../client/catalogue/functions.js");
  vi.spyOn(functions.st_asmvt_pyramid, "column", "get").mockReturnValue("renamed");
  const spark = await connect({ tier: "heavyweight" });
  onTestFinished(async () => {
    vi.restoreAllMocks();
    await spark.close();
  });
  await expect(
    spark
      .range(1)
      .agg(gbx.st_asmvt(F.lit("POINT (1 1)"), null))
      .collect(),
  ).rejects.toThrow("from another version of the client");
});

it("the JAR holds no class outside its own package, but those that native code knows by name", () => {
  const classes = Object.keys(unzipSync(readFileSync(JAR))).filter((name) => name.endsWith(".class"));
  expect(classes.filter((name) => !/^(gbx|com\/sun\/jna|com\/uber\/h3core)\//.test(name))).toEqual([]);
  expect(classes).toContain("gbx/shaded/ujson/Value.class");
});

it("PySpark uses the JAR from its class path, with no client of ours", async () => {
  const folder = scratchFolder();
  const { python } = await installSpark();
  const script = packagePath("test", "support", "pyspark", "pyspark_user.py");
  const env = { ...process.env, SPARK_LOCAL_IP: "127.0.0.1", SPARK_SUBMIT_OPTS: process.env.GBX_SERVER_JAVA_OPTIONS };
  const { stdout } = await promisify(execFile)(python, [script, JAR, dots(), join(folder, "dots")], {
    cwd: folder,
    env,
  });
  expect(JSON.parse(stdout)).toEqual({
    columns: ["tile"],
    viewRows: 2,
    errorifexists: expect.stringContaining("dots.pmtiles already exists. To"),
    append: expect.stringContaining("cannot be appended to"),
    ignore: "",
    overwrite: "",
    option: expect.stringContaining('pmtiles has no option "colour"'),
  });
  const tiles = await decodeArchive(join(folder, "dots.pmtiles"));
  expect([...tiles].map(([key, found]) => [key, found.map(({ properties }) => properties.n)])).toEqual([
    ["0/0/0", [1, 2]],
    ["1/1/0", [1, 2]],
  ]);
});
