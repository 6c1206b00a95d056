/** Reads Arrow's dates, times and intervals, in any of their units. */

import { type Data, DataType, DateUnit, IntervalUnit, TimeUnit } from "apache-arrow";
import { dateText, timestampText, timeText } from "../catalogue/value-text.js";
import { GbxError } from "../errors.js";
import { CalendarInterval, DAY_MILLIS, DayTimeInterval, PreciseDate, YearMonthInterval } from "./times.js";

export interface TimeForms {
  date(days: number): unknown;
  timestamp(micros: bigint, isInstant: boolean): unknown;
}

/** How far a `Date` reaches on either side of 1970. */
const MAX_DAYS = 100_000_000;
const MAX_MICROS = BigInt(MAX_DAYS * DAY_MILLIS) * 1000n;

function inReach<N extends number | bigint>(count: N, most: N): N {
  if (count <= most && -count <= most) return count;
  throw new GbxError("A date is more than 273,790 years from 1970, which a Date cannot hold. Cast it to a string.");
}

export const AS_DATES: TimeForms = {
  date: (days) => new Date(inReach(days, MAX_DAYS) * DAY_MILLIS),
  timestamp: (micros) =>
    inReach(micros, MAX_MICROS) % 1000n === 0n ? new Date(Number(micros / 1000n)) : new PreciseDate(micros),
};

export const AS_TEXT: TimeForms = {
  date: (days) => dateText(inReach(days, MAX_DAYS)),
  timestamp: (micros, isInstant) => timestampText(inReach(micros, MAX_MICROS), isInstant),
};

const UNIT_NANOS = {
  [TimeUnit.SECOND]: 1_000_000_000n,
  [TimeUnit.MILLISECOND]: 1_000_000n,
  [TimeUnit.MICROSECOND]: 1000n,
  [TimeUnit.NANOSECOND]: 1n,
};

function micros(count: bigint, unit: TimeUnit): bigint {
  if (unit === TimeUnit.MICROSECOND) return count;
  const nanos = count * UNIT_NANOS[unit];
  if (nanos % 1000n === 0n) return nanos / 1000n;
  throw new GbxError(
    `A time of ${nanos} nanoseconds has digits below the microsecond. Round it, or cast it to a string.`,
  );
}

export function timeReader({ type, values }: Data, forms: TimeForms): ((row: number) => unknown) | undefined {
  if (DataType.isDate(type)) {
    if (type.unit === DateUnit.DAY) return (row) => forms.date(values[row]);
    return (row) => forms.date(Math.floor(Number(values[row]) / DAY_MILLIS));
  }
  if (DataType.isTimestamp(type))
    return (row) => forms.timestamp(micros(values[row], type.unit), Boolean(type.timezone));
  if (DataType.isTime(type)) return (row) => timeText(BigInt(values[row]) * UNIT_NANOS[type.unit]);
  if (DataType.isDuration(type)) return (row) => new DayTimeInterval(micros(values[row], type.unit));
  if (!DataType.isInterval(type)) return undefined;
  if (type.unit === IntervalUnit.YEAR_MONTH) return (row) => new YearMonthInterval(values[row]);
  if (type.unit === IntervalUnit.DAY_TIME) {
    return (row) => new CalendarInterval(0, values[2 * row], BigInt(values[2 * row + 1]) * 1000n);
  }
  return (row) => {
    const nanos = (BigInt(values[4 * row + 3]) << 32n) | BigInt(values[4 * row + 2] >>> 0);
    return new CalendarInterval(values[4 * row], values[4 * row + 1], micros(nanos, TimeUnit.NANOSECOND));
  };
}
