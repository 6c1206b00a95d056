import type { ByteWriter } from "../../bytes/byte-writer.js";
import { InputError } from "../../input-error.js";
import type { ByteReader } from "../files/byte-reader.js";
import { MAX_FEATURE_BYTES, MAX_FEATURE_MB } from "../limits.js";
import { FeatureParser, MEMBERS, TYPES } from "./feature-parser.js";
import { repeated, unknownType } from "./geometry-parser.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, Fault, JsonCursor, OPEN_ARRAY, PADDING } from "./json-cursor.js";

const WINDOW_BYTES = 1024 * 1024;
export const RECORD_SEPARATOR = 0x1e;
const BYTE_ORDER_MARK = Buffer.from("\ufeff");
const ZEROS = Buffer.alloc(PADDING);

/** What a place between features lies in: nothing, a FeatureCollection, or a list with no object around it. */
export type Context = "top" | "collection" | "list";

/**
 * Goes through the features of any layout, holding a window of the file:
 *
 *     while (await walker.load()) while (walker.next(out)) use(walker.feature);
 *
 * A step that runs out of window is undone, and taken again in a window that starts where it did.
 */
export class FeatureWalker {
  readonly json = new JsonCursor();
  readonly feature = new FeatureParser(this.json);
  /** Where to start another walker so that the current feature is its first. */
  featureStart = 0;
  featureContext: Context = "top";
  /** How many values have begun outside any other. */
  topValues = 0;

  /** The place of the window in the file, and of the next step in the window. */
  private base: number;
  private resume = 0;
  private length = 0;
  private isLastWindow = false;
  /** Whether the list at hand has just ended. */
  private closing = false;
  private finished = false;
  private fault: Fault | undefined;

  constructor(
    private readonly reader: ByteReader,
    start: number,
    private readonly end: number,
    private context: Context,
    private readonly multi: boolean | undefined,
  ) {
    this.base = start;
  }

  get position(): number {
    return this.base + this.resume;
  }

  /** Moves the window on. Gives false at the end, and throws what `next` found wrong. */
  async load(): Promise<boolean> {
    if (this.finished) return false;
    if (this.fault !== undefined) await this.raiseUnlessOutOfWindow(this.fault);
    const unfinished = this.length - this.resume;
    if (unfinished > MAX_FEATURE_BYTES) {
      const cause = `this feature is larger than the limit of ${MAX_FEATURE_MB} MB. Divide or simplify it.`;
      throw await this.located(this.resume, cause);
    }
    this.base += this.resume;
    const size = Math.min(Math.max(WINDOW_BYTES, 4 * unfinished), MAX_FEATURE_BYTES + PADDING, this.end - this.base);
    const bytes = await this.reader.read(this.base, size);
    this.isLastWindow = bytes.length < size || this.base + size === this.end;
    this.json.bytes = Buffer.concat([bytes, ZEROS]);
    this.length = bytes.length;
    this.resume = 0;
    this.fault = undefined;
    return true;
  }

  /** Reads the next feature, writing its WKB to `out`. Gives false when it is time to `load`. */
  next(out: ByteWriter | undefined): boolean {
    const { json } = this;
    const mark = out?.length ?? 0;
    try {
      for (let found = false; !found; this.resume = json.at) {
        json.at = this.resume;
        this.featureStart = this.position;
        this.featureContext = this.context;
        if (this.closing) this.closeList();
        else if (this.context !== "top") found = this.listItem(out);
        else if (this.findTopValue()) found = this.topValue(out);
        else return false;
      }
      return true;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (out !== undefined) out.length = mark;
      this.fault = error;
      return false;
    }
  }

  private findTopValue(): boolean {
    const { json } = this;
    for (;;) {
      if (json.peek() === RECORD_SEPARATOR) json.at++;
      else if (!json.take(BYTE_ORDER_MARK)) break;
    }
    this.resume = json.at;
    this.finished = json.at === this.length && this.isLastWindow;
    return json.at < this.length;
  }

  private topValue(out: ByteWriter | undefined): boolean {
    const { json } = this;
    const start = json.at;
    if (this.multi === false && this.topValues > 0) {
      throw new Fault(start, "a second value starts here, but multi is false. Leave that option out.");
    }
    const isList = json.peek() === OPEN_ARRAY;
    const isFeature = !isList && this.feature.read(out);
    if (!isFeature) {
      if (this.multi) throw new Fault(start, "a collection starts here, but multi is true. Leave that option out.");
      const isEmpty = !json.enter(OPEN_ARRAY, "a list of features");
      // Whether the list is empty cannot be told at the end of the window.
      if (!isEmpty && json.at === this.length) throw json.expected("a feature");
      this.closing = isEmpty;
      this.context = isList ? "list" : "collection";
    }
    this.topValues++;
    return isFeature;
  }

  private listItem(out: ByteWriter | undefined): boolean {
    const { json } = this;
    json.peek();
    const start = json.at;
    if (!this.feature.read(out)) throw new Fault(start, "a collection stands where a feature should. Flatten it.");
    this.closing = !json.more(CLOSE_ARRAY);
    return true;
  }

  /** Reads the members that follow the features of a collection. */
  private closeList(): void {
    const { json } = this;
    while (this.context === "collection" && json.more(CLOSE_OBJECT)) {
      const name = MEMBERS.readName(json);
      const start = json.at;
      if (name === "features") throw repeated(json, name);
      if (name === "crs") {
        this.feature.declared.read(json);
      } else if (name === "type") {
        const type = TYPES.read(json, "a type in quotes");
        if (type !== "FeatureCollection") throw unknownType(start, type);
      } else {
        json.skipValue();
      }
    }
    this.closing = false;
    this.context = "top";
  }

  private async raiseUnlessOutOfWindow({ at, cause }: Fault): Promise<void> {
    // No token that can fail for want of its last bytes is longer than the padding.
    if (!this.isLastWindow && at > this.length - PADDING) return;
    if (at < this.length) throw await this.located(at, cause);
    throw await this.located(this.length, "the text is cut short here. Copy or download the file again.");
  }

  /** Counts lines and characters from the start of the file, which is worth doing only once something is wrong. */
  private async located(at: number, cause: string): Promise<InputError> {
    const end = this.base + at;
    let line = 1;
    let column = 1;
    for (let position = 0; position < end; position += WINDOW_BYTES) {
      const bytes = await this.reader.read(position, Math.min(WINDOW_BYTES, end - position));
      const marked = position === 0 && BYTE_ORDER_MARK.equals(bytes.subarray(0, 3));
      for (let i = marked ? 3 : 0; i < bytes.length; i++) {
        if (bytes[i] === 0x0a) {
          line++;
          column = 1;
        } else if ((bytes[i] & 0xc0) !== 0x80) {
          column++;
        }
      }
    }
    return new InputError(`${this.reader.source.name}: line ${line}, column ${column}: ${cause}`);
  }
}
