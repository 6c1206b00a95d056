import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { describe, expect, it } from "vitest";
import { openArchive } from "../support/archive.js";
import { feature, GBX, runGbx, scratchFolder, TIERS, writeGeoJson } from "../support/spark.js";
import { decodeArchive } from "../support/tiles.js";

describe("gbx sql", () => {
  const QUERY = `SELECT 9007199254740993L AS big, 'a,"b"\\n' AS \`2\`, '' AS empty, NULL AS none, X'00ff' AS bytes,
    TIMESTAMP'2020-01-01 00:00:00.000001Z' AS at, map('k', array(1.5D, double('NaN'))) AS nested`;

  it.each([
    [
      "jsonl",
      '{"big":9007199254740993,"2":"a,\\"b\\"\\n","empty":"","none":null,"bytes":"00ff","at":"2020-01-01T00:00:00.000001Z","nested":{"k":[1.5,"NaN"]}}\n',
    ],
    [
      "csv",
      'big,2,empty,none,bytes,at,nested\n9007199254740993,"a,""b""\n","",,00ff,2020-01-01T00:00:00.000001Z,"{""k"":[1.5,""NaN""]}"\n',
    ],
  ])("prints %s exactly", async (format, stdout) => {
    expect(await runGbx(["sql", QUERY, "--format", format, "--quiet"])).toMatchObject({
      status: 0,
      stdout,
      stderr: "",
    });
  });

  it("prints Arrow", async () => {
    const { bytes } = await runGbx(["sql", "SELECT id FROM range(3)", "--format", "arrow"]);
    expect([...(tableFromIPC(bytes).getChild("id") ?? [])]).toEqual([0n, 1n, 2n]);
  });

  it("prints a table of a file in the caller's folder", async () => {
    const folder = scratchFolder();
    writeGeoJson(join(folder, "p.geojson"), [feature("Point", [1, 2], { n: 7 })]);
    const { stdout } = await runGbx(["sql", "SELECT n FROM geojson_gbx.`p.geojson`"], folder);
    expect(stdout).toBe("+---+\n|  n|\n+---+\n|  7|\n+---+\n");
  });

  it("fails with the cause, and with a stack only when asked", async () => {
    const plain = await runGbx(["sql", "SELECT nope"]);
    expect(plain).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^gbx: \[UNRESOLVED_COLUMN[^\n]*\n$/),
    });
    expect((await runGbx(["sql", "SELECT nope", "--stack"])).stderr).toMatch(/\n {4}at /);
  });
});

describe.each(TIERS)("gbx tiles --tier %s", (tier) => {
  function inputs(): string {
    const folder = scratchFolder();
    mkdirSync(join(folder, "more"));
    writeGeoJson(join(folder, "towns.geojson"), [feature("Point", [1, 2], { name: "A", code: "12", other: 1 })]);
    writeFileSync(
      join(folder, "more", "towns.ndjson"),
      JSON.stringify(
        feature(
          "LineString",
          [
            [1, 2],
            [3, 4],
          ],
          { kind: "road" },
        ),
      ),
    );
    return folder;
  }
  const tiles = (folder: string, ...args: string[]) => runGbx(["tiles", "--tier", tier, ...args], folder);

  it("makes numbers of a CSV's columns where that loses nothing", async () => {
    const folder = scratchFolder();
    const lines = [
      "place,a.b,price,depth,postcode,release,serial,mixed,blank",
      "POINT (10 10), 1200,12.50,-0.5,01234,1.10,9007199254740993,7,",
      "POINT (20 20),,3.25,40.0,90210,1.9,1,n/a,",
    ];
    writeFileSync(join(folder, "stops.csv"), lines.join("\n"));
    const args = ["stops.csv", "-o", "stops.pmtiles", "--max-zoom", "0"];
    expect((await tiles(folder, ...args)).stderr).toMatch(/first line names no geometry, only place, a\.b.*--geometry/);
    expect(await tiles(folder, ...args, "--geometry", "place")).toMatchObject({ status: 0 });
    const features = (await decodeArchive(join(folder, "stops.pmtiles"))).get("0/0/0") ?? [];
    expect(features.map(({ properties }) => ({ ...properties, blank: properties.blank ?? "" }))).toEqual([
      {
        "a.b": 1200,
        price: 12.5,
        depth: -0.5,
        postcode: "01234",
        release: "1.10",
        serial: "9007199254740993",
        mixed: "7",
        blank: "",
      },
      { price: 3.25, depth: 40, postcode: "90210", release: "1.9", serial: "1", mixed: "n/a", blank: "" },
    ]);
  });

  it("makes a layer of each file, and replaces an archive only with --force", async () => {
    const folder = inputs();
    const args = ["towns.geojson", "more/towns.ndjson", "-o", "my map.pmtiles", "--min-zoom", "1", "--max-zoom", "2"];
    const made = await tiles(folder, ...args, "--include", "name,kind", "--id", "code");
    expect(made.stdout).toMatch(
      /^Wrote my map\.pmtiles: \d+ tiles, zooms 1 to 2, \d+ KB\n {2}layer towns: 1 feature\n {2}layer towns_2: 1 feature\n$/,
    );
    expect(made.stderr).toBe("See it with: gbx view 'my map.pmtiles'\n");
    const path = join(folder, "my map.pmtiles");
    expect(
      (await decodeArchive(path)).get("2/2/1")?.map(({ layer, id, properties }) => [layer, id, properties]),
    ).toEqual([
      ["towns", 12, { name: "A" }],
      ["towns_2", undefined, { kind: "road" }],
    ]);

    const before = readFileSync(path);
    expect(await tiles(folder, ...args)).toMatchObject({
      status: 1,
      stderr: "gbx: my map.pmtiles already exists. Pass --force to replace it.\n",
    });
    expect(readFileSync(path)).toEqual(before);
    expect(await tiles(folder, ...args, "--force", "--layer", "all", "--quiet")).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect((await openArchive(path)).metadata.vector_layers).toMatchObject([
      { id: "all", fields: { name: "String", kind: "String" } },
    ]);
  });

  it("says what thinning left out, and leaves nothing out with --no-drop", async () => {
    const folder = scratchFolder();
    const dots = Array.from({ length: 20_000 }, (_, n) =>
      feature("Point", [10 + (n % 200) / 10, 10 + n / 1000], { name: `dot number ${n}` }),
    );
    writeGeoJson(join(folder, "dots.geojson"), dots);
    const count = async (name: string) => (await decodeArchive(join(folder, name))).get("0/0/0")?.length ?? 0;
    const { stdout } = await tiles(folder, "dots.geojson", "-o", "thin.pmtiles", "--max-zoom", "1");
    expect(stdout).toContain(
      `zoom 0: ${(20_000 - (await count("thin.pmtiles"))).toLocaleString("en")} features dropped from 1 tile`,
    );
    await tiles(folder, "dots.geojson", "-o", "all.pmtiles", "--max-zoom", "1", "--no-drop");
    expect(await count("all.pmtiles")).toBe(20_000);
  });

  it.each([
    [["missing.shp"], /missing\.shp/],
    [["old.pmtiles"], /old\.pmtiles: holds tiles, not features/],
    [["towns.geojson", "more", "--include", "nmae"], /no column "nmae"\. Did you mean "name"\?/],
    [["towns.geojson", "--max-zoom", "high"], /A zoom is a whole number/],
  ])("refuses %j in one line, and writes nothing", async (args, message) => {
    const folder = inputs();
    const { status, stderr } = await tiles(folder, ...args, "-o", "map.pmtiles");
    expect([status, stderr.trim().split("\n").length]).toEqual([1, 1]);
    expect(stderr).toMatch(message);
    expect(readdirSync(folder).sort()).toEqual(["more", "towns.geojson"]);
  });

  it.skipIf(process.platform !== "linux")("shows progress on a terminal, and stops at Ctrl-C", async () => {
    const folder = scratchFolder();
    writeGeoJson(join(folder, "long.geojson"), [
      feature("LineString", [
        [-170, -60],
        [170, 60],
      ]),
    ]);
    // `script` gives the command a terminal.
    const command = `exec "$NODE" "$GBX" tiles long.geojson -o long.pmtiles --max-zoom 24 --tier ${tier}`;
    const child = spawn("script", ["-qec", command, "/dev/null"], {
      cwd: folder,
      env: { ...process.env, NODE: process.execPath, GBX },
    });
    let shown = "";
    child.stdout.on("data", (text) => {
      shown += text;
    });
    await expect.poll(() => shown, { timeout: 60_000 }).toMatch(/Tiling \[.*\] \d+\/\d+ tasks/);
    child.stdin.write("\x03");
    expect((await once(child, "close"))[0]).toBe(130);
    expect(shown).toContain("gbx: Cancelled.");
    expect(readdirSync(folder)).toEqual(["long.geojson"]);
  });
});
