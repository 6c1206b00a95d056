/** Cells' outputs in a browser, as a notebook's front end would insert them, and with no network. */

import assert from "node:assert/strict";
import type { Browser, Frame, Page } from "playwright-core";
import { type MapView, VIEWPORT, viewOf, watch } from "../browser.js";
import type { Bundle } from "./kernel.js";

export interface OutputsPage {
  readonly page: Page;
  /** In order, and drawn. */
  readonly maps: readonly (MapView & { frame: Frame })[];
  /** Of the table at this place among them: its headings, and then its rows. */
  table(index: number): Promise<string[][]>;
  /** Fails if the page reported an error, or asked for anything at all. */
  close(): Promise<void>;
}

const STYLE = "body { font: 13px sans-serif } section { margin: 16px 0 } th, td { padding: 2px 8px }";

const htmlOf = (output: Bundle): string =>
  output["text/html"] ?? `<pre>${output["text/plain"].replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>`;

/** With `GBX_TEST_SCREENSHOTS` set to a folder, it leaves a picture of the page there, called `name`. */
export async function openOutputs(browser: Browser, outputs: readonly Bundle[], name: string): Promise<OutputsPage> {
  const page = await browser.newPage({ viewport: VIEWPORT });
  const problems = await watch(page, "about:");
  // A browser does not draw a frame that is out of view.
  await page.setViewportSize({ ...VIEWPORT, height: 560 * outputs.length });
  const sections = outputs.map((output) => `<section>${htmlOf(output)}</section>`);
  await page.setContent(`<!doctype html><meta charset="utf-8"><style>${STYLE}</style>${sections.join("")}`);

  const maps = [];
  for (const element of await page.locator("iframe").elementHandles()) {
    const frame = (await element.contentFrame()) as Frame;
    await frame.waitForSelector("body.started", { state: "attached" });
    assert.deepEqual(await frame.locator("#problem:visible").allTextContents(), []);
    const view = viewOf(frame);
    await view.idle();
    maps.push({ ...view, frame });
  }
  const folder = process.env.GBX_TEST_SCREENSHOTS;
  if (folder) await page.locator("body").screenshot({ path: `${folder}/${name}.png` });

  return {
    page,
    maps,
    async table(index) {
      const rows = await page.locator("table").nth(index).locator("tr").all();
      return Promise.all(rows.map((row) => row.locator("th, td").allInnerTexts()));
    },
    async close() {
      await page.close();
      assert.deepEqual(problems, []);
    },
  };
}
