/** Instants finer than a `Date`, and lengths of time. */

import { fractionText, timestampText } from "../catalogue/value-text.js";

export const DAY_MILLIS = 86_400_000;

const floorDivide = (value: bigint, by: bigint): bigint => (value < 0n ? value - by + 1n : value) / by;

/** A `Date` that keeps microseconds. Timestamps come as one when they have digits below the millisecond. */
export class PreciseDate extends Date {
  readonly #belowMillisecond: bigint;

  /** From microseconds since 1970. */
  constructor(micros: bigint) {
    const millis = floorDivide(micros, 1000n);
    super(Number(millis));
    this.#belowMillisecond = micros - millis * 1000n;
  }

  /** Microseconds since 1970. */
  get micros(): bigint {
    return BigInt(this.getTime()) * 1000n + this.#belowMillisecond;
  }

  override toISOString(): string {
    return this.#belowMillisecond === 0n ? super.toISOString() : timestampText(this.micros, true);
  }
}

/** Looks for the property, as a bundled module has its own copy of the class. */
export const microsOf = (date: Date): bigint =>
  "micros" in date && typeof date.micros === "bigint" ? date.micros : BigInt(date.getTime()) * 1000n;

/** A value of `INTERVAL YEAR TO MONTH`, or of a part of it. Its text is an ISO 8601 duration. */
export class YearMonthInterval {
  constructor(readonly months: number) {}

  toString(): string {
    return this.months === 0 ? "P0M" : durationText(this.months, 0, 0n);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A value of `INTERVAL DAY TO SECOND`, or of a part of it. Its text is an ISO 8601 duration. */
export class DayTimeInterval {
  constructor(readonly micros: bigint) {}

  toString(): string {
    const day = BigInt(DAY_MILLIS) * 1000n;
    return durationText(0, Number(this.micros / day), this.micros % day);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** What `make_interval` gives: three counts that do not convert into one another. Its text is an ISO 8601 duration. */
export class CalendarInterval {
  constructor(
    readonly months: number,
    readonly days: number,
    readonly micros: bigint,
  ) {}

  toString(): string {
    return durationText(this.months, this.days, this.micros);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** Each part has its own sign. */
function durationText(months: number, days: number, micros: bigint): string {
  const part = (count: number | bigint, unit: string): string => (Number(count) === 0 ? "" : `${count}${unit}`);
  const rest = (micros < 0n ? -micros : micros) % 60_000_000n;
  const seconds =
    rest === 0n ? "" : `${micros < 0n ? "-" : ""}${rest / 1_000_000n}${fractionText(rest % 1_000_000n, 6)}S`;
  const date = part(Math.trunc(months / 12), "Y") + part(months % 12, "M") + part(days, "D");
  const time = part(micros / 3_600_000_000n, "H") + part((micros / 60_000_000n) % 60n, "M") + seconds;
  if (time === "") return date === "" ? "PT0S" : `P${date}`;
  return `P${date}T${time}`;
}
