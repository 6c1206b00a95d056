import { grown } from "../bytes/grow.js";

/** Some readers hold a run's length in a signed 32-bit integer. */
const LONGEST_RUN = 2 ** 31 - 1;

/** The entries of a directory, in ascending order: runs of consecutive tile ids that share one content. */
export class Entries {
  count = 0;
  ids: BigInt64Array = new BigInt64Array(64);
  /** 0 where the content is a leaf directory. */
  runLengths: Int32Array = new Int32Array(64);
  contents: Int32Array = new Int32Array(64);
  /** The id after the last run. */
  end = 0n;

  /** Lengthens the last run if these tiles continue it. */
  addRun(id: bigint, runLength: number, content: number): void {
    const last = this.count - 1;
    let rest = runLength;
    if (last >= 0 && id === this.end && content === this.contents[last]) {
      const joined = Math.min(rest, LONGEST_RUN - this.runLengths[last]);
      this.runLengths[last] += joined;
      rest -= joined;
    }
    for (; rest > 0; rest -= LONGEST_RUN) {
      this.push(rest === runLength ? id : id + BigInt(runLength - rest), Math.min(rest, LONGEST_RUN), content);
    }
    this.end = id + BigInt(runLength);
  }

  /** Makes the last run start no earlier than `id`, which must be below `end`. */
  splitLastRunAt(id: bigint): void {
    const last = this.count - 1;
    if (this.ids[last] >= id) return;
    this.runLengths[last] = Number(id - this.ids[last]);
    this.push(id, Number(this.end - id), this.contents[last]);
  }

  push(id: bigint, runLength: number, content: number): void {
    if (this.count === this.ids.length) {
      this.ids = grown(this.ids, this.count + 1);
      this.runLengths = grown(this.runLengths, this.count + 1);
      this.contents = grown(this.contents, this.count + 1);
    }
    this.ids[this.count] = id;
    this.runLengths[this.count] = runLength;
    this.contents[this.count++] = content;
  }
}
