import { type Item, keyword } from "./tokens.js";

const OPENS_OTHER_CLAUSE = new Set(["WHERE", "GROUP", "HAVING", "ORDER", "SORT", "CLUSTER", "DISTRIBUTE", "WINDOW"]);

/** A place among the items of one level of brackets, with the little about its context that the rewrites need. */
export class Cursor {
  #at = 0;
  #clause: "select" | "from" | "other" = "other";
  #previous = "";

  constructor(private readonly items: readonly Item[]) {}

  get done(): boolean {
    return this.#at >= this.items.length;
  }

  get atSpace(): boolean {
    return this.items[this.#at]?.kind === "space";
  }

  /** The keyword of the last item that was not space. */
  get previous(): string {
    return this.#previous;
  }

  get startsSelectItem(): boolean {
    return this.#clause === "select" && ["SELECT", ",", "DISTINCT", "ALL"].includes(this.#previous);
  }

  get startsTable(): boolean {
    return this.#clause === "from" && ["FROM", "JOIN", ",", "LATERAL"].includes(this.#previous);
  }

  get startsLateralView(): boolean {
    return this.#clause === "from" && ["VIEW", "OUTER"].includes(this.#previous);
  }

  /** Whether a select item ends here, with no alias. */
  get endsSelectItem(): boolean {
    const next = this.peek();
    return next === undefined || [",", ";", "FROM", "UNION", "INTERSECT", "EXCEPT", "LIMIT"].includes(keyword(next));
  }

  /** The item so many ahead, not counting space. */
  peek(ahead = 0): Item | undefined {
    let left = ahead;
    for (let at = this.#at; at < this.items.length; at++) {
      if (this.items[at].kind !== "space" && left-- === 0) return this.items[at];
    }
    return undefined;
  }

  /** Moves past one item, which may be space. */
  step(): Item {
    const item = this.items[this.#at++];
    if (item.kind === "space") return item;
    const word = keyword(item);
    if (this.#previous !== ".") {
      if (word === "SELECT") this.#clause = "select";
      else if (word === "FROM" && this.#previous !== "DISTINCT") this.#clause = "from";
      else if (OPENS_OTHER_CLAUSE.has(word)) this.#clause = "other";
    }
    this.#previous = word;
    return item;
  }

  /** Moves past so many items that are not space, and gives all that it passed. */
  take(count: number): Item[] {
    const taken: Item[] = [];
    for (let left = count; left > 0 && !this.done; ) {
      if (!this.atSpace) left--;
      taken.push(this.step());
    }
    return taken;
  }
}
