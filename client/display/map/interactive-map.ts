import { writeFile } from "node:fs/promises";
import { type InspectOptions, inspect } from "node:util";
import { GbxError } from "../../errors.js";
import { html } from "../html.js";
import { jupyterDisplay, type MimeBundle, newSlot } from "../notebook/kernel.js";
import { isPrintedByTslab } from "../notebook/tslab.js";
import { standalonePage } from "../viewer/standalone-page.js";
import type { Drawing } from "./drawing.js";

/** A map that shows itself as the value of a notebook's cell. It holds all that it draws, and needs no network. */
export interface InteractiveMap {
  /** Says what was left out, or is undefined where the map shows everything. */
  readonly sample: string | undefined;
  /** A whole web page. */
  readonly html: string;
  /** Writes the page to a file on this machine, to be opened in a browser. */
  save(path: string): Promise<void>;
}

export const DEFAULT_HEIGHT = 480;

export function checkHeight(height: number): void {
  if (!(Number.isFinite(height) && height >= 1))
    throw new GbxError(`height must be a number of pixels, not ${height}.`);
}

export class DrawnMap implements InteractiveMap {
  readonly sample: string | undefined;
  readonly #page: string;
  readonly #height: number;

  constructor({ tileData = new Uint8Array(), ...content }: Drawing, height: number) {
    this.sample = content.sample;
    this.#page = standalonePage(content, tileData);
    this.#height = height;
  }

  get html(): string {
    return this.#page;
  }

  async save(path: string): Promise<void> {
    await writeFile(path, this.#page).catch((cause: Error) => {
      throw new GbxError(`Cannot save the map: ${cause.message}`, { cause });
    });
  }

  /** The sandbox keeps the page from the notebook's own, and so from its kernel. */
  [jupyterDisplay](): MimeBundle {
    const style = `width: 100%; height: ${this.#height}px; border: 1px solid #8884; box-sizing: border-box`;
    const frame = html`<iframe title="Map" sandbox="allow-scripts" style="${style}" srcdoc="${this.#page}"></iframe>`;
    return { "text/html": frame.text, "text/plain": `An interactive map. ${this.sample ?? ""}`.trim() };
  }

  [inspect.custom](depth: number | null, options: InspectOptions): string {
    if (!isPrintedByTslab(depth, options)) return 'InteractiveMap { save("map.html") writes it for a browser }';
    newSlot()(this[jupyterDisplay]());
    return "";
  }
}
