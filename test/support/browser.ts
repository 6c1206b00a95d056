import assert from "node:assert/strict";
import type { Browser, Frame, Page } from "playwright-core";
import { serveArchive } from "../../client/display/viewer/serve-archive.js";

export { launchChromium } from "./chromium.js";

export type Rgb = [red: number, green: number, blue: number];
export type Place = [lon: number, lat: number];

export interface ShownFeature {
  /** The layer's name, and ` #id` where the feature has one. */
  heading: string;
  attributes: Record<string, string>;
}

export interface MapView {
  /** Moves the map and waits until it is drawn. */
  jumpTo(center: Place, zoom: number): Promise<void>;
  idle(): Promise<void>;
  /** The map's own pixel, without the legend or a popup over it. Where nothing is drawn it is `PAPER`. */
  colourAt(place: Place): Promise<Rgb>;
  /** The pixels of a square around a place, row by row. */
  coloursAround(place: Place, radius: number): Promise<Rgb[]>;
  /** What the popup shows after a click. */
  click(place: Place): Promise<ShownFeature[]>;
  legend(): Promise<string[]>;
}

export interface MapPage extends MapView {
  readonly page: Page;
  screenshot(path: string): Promise<void>;
  /** Fails if the page reported an error, or asked for anything outside the viewer's origin. */
  close(): Promise<void>;
}

export const PAPER: Rgb = [255, 255, 255];
export const VIEWPORT = { width: 1024, height: 768 };

/** As much of the page's MapLibre map as is used here, where there are no DOM types. */
declare const gbxMap: {
  jumpTo(view: { center: Place; zoom: number }): void;
  project(place: Place): { x: number; y: number };
  once(event: "idle"): Promise<unknown>;
  triggerRepaint(): void;
  redraw(): void;
  getCanvas(): {
    height: number;
    getContext(kind: "webgl2"): { RGBA: number; UNSIGNED_BYTE: number; readPixels(...args: unknown[]): void };
  };
};

/** Serves an archive, opens it in a new tab and waits until it is drawn. `hash` is a view, such as `#5/48.8/2.3`. */
export async function openMap(browser: Browser, archive: string, hash = ""): Promise<MapPage> {
  const viewer = await serveArchive(archive);
  const page = await browser.newPage({ viewport: VIEWPORT });
  const problems = await watch(page, viewer.url);

  async function close(): Promise<void> {
    problems.push(...(await page.locator("#problem:visible").allTextContents()));
    await page.close();
    await viewer.close();
    assert.deepEqual(problems, []);
  }

  const view = viewOf(page.mainFrame());
  await page.goto(viewer.url + hash);
  try {
    await page.waitForSelector("body.started", { state: "attached" });
    await view.idle();
  } catch (error) {
    await close();
    throw error;
  }

  return { ...view, page, close, screenshot: async (path) => void (await page.screenshot({ path })) };
}

export function viewOf(frame: Frame): MapView {
  async function idle(): Promise<void> {
    await frame.evaluate(async () => {
      gbxMap.triggerRepaint();
      await gbxMap.once("idle");
    });
  }

  return {
    idle,
    async jumpTo(center, zoom) {
      await frame.evaluate((view) => void gbxMap.jumpTo(view), { center, zoom });
      await idle();
    },
    colourAt: async (place) => (await coloursAround(frame, place, 0))[0],
    coloursAround: (place, radius) => coloursAround(frame, place, radius),
    click: (place) => click(frame, place),
    legend: () => frame.locator("#legend label").allTextContents(),
  };
}

/** A list that grows with what goes wrong. What the page's own policy blocks arrives as a console error. */
export async function watch(page: Page, origin: string): Promise<string[]> {
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await page.context().route(
    (url) => !url.href.startsWith(origin),
    (route) => {
      problems.push(`Requested ${route.request().url()}`);
      return route.abort();
    },
  );
  return problems;
}

async function pixelOf(frame: Frame, place: Place, margin: number): Promise<{ x: number; y: number }> {
  const point = await frame.evaluate((lonLat) => ({ ...gbxMap.project(lonLat) }), place);
  const [x, y] = [Math.floor(point.x), Math.floor(point.y)];
  const inView = x >= margin && y >= margin && x + margin < VIEWPORT.width && y + margin < VIEWPORT.height;
  assert(inView, `${place} is out of view, at pixel ${x}, ${y}.`);
  return { x, y };
}

async function coloursAround(frame: Frame, place: Place, radius: number): Promise<Rgb[]> {
  const square = { ...(await pixelOf(frame, place, radius)), radius, side: 2 * radius + 1 };
  const rgba = await frame.evaluate(({ x, y, radius, side }) => {
    // The drawing buffer keeps its pixels only until the browser has shown them.
    gbxMap.redraw();
    const canvas = gbxMap.getCanvas();
    const gl = canvas.getContext("webgl2");
    const bytes = new Uint8Array(4 * side * side);
    gl.readPixels(x - radius, canvas.height - 1 - y - radius, side, side, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return bytes;
  }, square);
  const { side } = square;
  return Array.from({ length: side * side }, (_, i): Rgb => {
    const at = 4 * ((side - 1 - Math.floor(i / side)) * side + (i % side));
    return [rgba[at], rgba[at + 1], rgba[at + 2]];
  });
}

async function click(frame: Frame, place: Place): Promise<ShownFeature[]> {
  for (const button of await frame.locator(".maplibregl-popup-close-button").all()) await button.dispatchEvent("click");
  const { x, y } = await pixelOf(frame, place, 0);
  await frame.locator("canvas").click({ position: { x, y }, force: true });
  const shown: ShownFeature[] = [];
  for (const section of await frame.locator(".features section").all()) {
    const names = await section.locator("th").allTextContents();
    const values = await section.locator("td").allTextContents();
    const heading = (await section.locator("h2").textContent()) ?? "";
    shown.push({ heading, attributes: Object.fromEntries(names.map((name, i) => [name, values[i]])) });
  }
  return shown;
}
