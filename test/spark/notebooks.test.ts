/** Real Jupyter kernels, with their outputs in a browser. */

import { join } from "node:path";
import { latLngToCell } from "h3-js";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { launchChromium, PAPER, type Place } from "../support/browser.js";
import type { KernelName } from "../support/notebooks/install-kernels.js";
import { type Bundle, type Kernel, makeProject, startKernel } from "../support/notebooks/kernel.js";
import { openOutputs } from "../support/notebooks/outputs-page.js";
import { NOTEBOOKS } from "../support/notebooks/shipped.js";
import { hasStarted, wasCancelled } from "../support/running-write.js";
import { scratchFolder } from "../support/spark.js";

let browser: Browser;
let project: string;

beforeAll(async () => {
  browser = await launchChromium();
  project = makeProject(scratchFolder());
}, 600_000);
afterAll(() => browser.close());

async function outputsOf(kernel: Kernel, cells: readonly string[]): Promise<Bundle[]> {
  const all: Bundle[] = [];
  for (const cell of cells) {
    const { isOk, outputs, text } = await kernel.run(cell);
    expect(isOk, `${cell}\n${text}`).toBe(true);
    all.push(...outputs);
  }
  return all;
}

async function opened(outputs: readonly Bundle[], name: string) {
  const shown = await openOutputs(browser, outputs, name);
  onTestFinished(shown.close);
  return shown;
}

describe("the notebook", () => {
  async function execute(notebook: string, name: KernelName) {
    const kernel = await startKernel(name, project);
    const outputs = await outputsOf(kernel, NOTEBOOKS[notebook]).finally(kernel.stop);
    return opened(outputs, `${notebook}-${name}`);
  }

  it.each(["deno", "tslab"] as const)(
    "vector-to-map shows counties, their tiles and the archive (%s)",
    async (name) => {
      const { table, maps, page } = await execute("vector-to-map", name);
      const [headings, first, ...rest] = await table(0);
      expect(headings).toEqual(["id\nSTRING", "name\nSTRING", "geom_0\nBINARY"]);
      expect(first).toEqual([
        "06001",
        "Alameda",
        expect.stringMatching(/^(MULTI)?POLYGON \(+-12[12]\.\d+ 37\.\d+, .*…$/),
      ]);
      expect(rest).toHaveLength(9);

      const [, ...pieces] = await table(1);
      for (const piece of pieces) expect(piece[4]).toMatch(/^Vector tile, \d+ bytes\ncounties: 1 feature$/);
      await expect(page.locator("table img").count()).resolves.toBe(pieces.length);

      const [bakersfield, nevada]: Place[] = [
        [-119, 35.37],
        [-117, 40],
      ];
      expect(maps).toHaveLength(2);
      for (const map of maps) {
        expect(await map.colourAt(bakersfield)).not.toEqual(PAPER);
        expect(await map.colourAt(nevada)).toEqual(PAPER);
        expect(await map.click(bakersfield)).toMatchObject([{ attributes: { id: "06029", name: "Kern" } }]);
      }
    },
  );

  it("raster-to-h3 shows the raster and its cells", async () => {
    const { table, maps, page } = await execute("raster-to-h3", "deno");
    expect(await table(0)).toEqual([["tile\nTILE"], ["300 × 200 pixels\n1 band of float32\nGTiff, EPSG:32632"]]);
    expect(await page.locator("table img").evaluate((image) => Reflect.get(image, "naturalWidth"))).toBe(72);

    // The higher hill is at 434525, 5166000 in UTM zone 32N, and the raster's south-west is near its floor of 400 m.
    const [summit, foot]: Place[] = [
      [8.14444, 46.64436],
      [8.094, 46.5954],
    ];
    const cell = latLngToCell(summit[1], summit[0], 8);
    const [, [highest]] = await table(1);
    expect(highest).toBe(String(BigInt(`0x${cell}`)));

    const [raster, cells] = maps;
    expect((await raster.colourAt(summit))[0]).toBeGreaterThan(240);
    expect((await raster.colourAt(foot))[0]).toBeLessThan(15);
    const [{ attributes }] = await cells.click(summit);
    expect(attributes.cell).toBe(cell);
    expect(Number(attributes.metres)).toSatisfy((metres) => metres > 1800 && metres < 1905);
  });

  it("both-tiers makes one map twice", async () => {
    const { maps, page } = await execute("both-tiers", "deno");
    expect((await page.locator("pre").allTextContents()).join("\n")).toMatch(
      /lightweight: (\d+) tiles.*heavyweight: \1 tiles.*\n\1 tiles are the same/s,
    );
    expect(await maps[0].legend()).toEqual(["seeds"]);
    expect(await maps[0].colourAt([4.9, 52.37])).not.toEqual(PAPER);
  });
});

describe.each(["deno", "tslab"] as const)("in %s", (name) => {
  let kernel: Kernel;
  beforeAll(async () => {
    kernel = await startKernel(name, project);
    await outputsOf(kernel, ['import { connect } from "gbx-connect";\nconst spark = await connect({ quiet: true });']);
  });
  afterAll(async () => {
    await kernel.run("await spark.close();");
    await kernel.stop();
  });

  it("a long query shows its progress, and an interrupt cancels its job and spares the kernel", async () => {
    const path = join(scratchFolder(), "out");
    const endless = "SELECT id, reflect('java.lang.Thread', 'sleep', 100L) AS slept FROM range(0, 100000, 1, 1)";
    const seen: string[] = [];
    const cell = kernel.run(`await spark.sql("${endless}").write.parquet(${JSON.stringify(path)});`, (output) =>
      seen.push(output["text/html"]),
    );
    await hasStarted(path);
    await expect.poll(() => seen.join(), { timeout: 120_000 }).toMatch(/<progress value="0" max="1">.* 0 of 1 tasks/);
    kernel.interrupt();
    const { isOk, text } = await cell;
    expect(isOk).toBe(false);
    expect(text).not.toContain("tasks");
    await wasCancelled(path);
    expect((await kernel.run("console.log(String(await spark.range(3).count()))")).text.trim()).toBe("3");
  });

  it("a frame that cannot be shown says why", async () => {
    expect((await kernel.run('spark.sql("SELECT missing")')).text).toContain("`missing`");
  });
});
