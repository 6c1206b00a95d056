import type { JsonCursor } from "./json-cursor.js";

/** The few strings that mean something at some place, told apart without decoding them. */
export class Keywords {
  private readonly quoted: Buffer[];

  constructor(
    private readonly words: readonly string[],
    private readonly ignoreCase = false,
  ) {
    this.quoted = words.map((word) => Buffer.from(`"${word}"`));
  }

  /** Reads a string, and gives the keyword that it is, or else its text. */
  read(json: JsonCursor, what: string): string {
    json.peek();
    for (let i = 0; i < this.quoted.length; i++) if (json.take(this.quoted[i])) return this.words[i];
    const text = json.readString(what);
    return (this.ignoreCase && this.words.find((word) => word.toLowerCase() === text.toLowerCase())) || text;
  }

  /** Reads the name of a member, and its colon. */
  readName(json: JsonCursor): string {
    const name = this.read(json, "a name in quotes");
    json.colon();
    return name;
  }
}
