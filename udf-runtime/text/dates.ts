import { isDigit } from "./decimal-cursor.js";

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** The value of `count` digits, or NaN if one of them is something else. */
export function digitsAt(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (let i = at; i < at + count; i++) {
    if (!isDigit(bytes[i])) return Number.NaN;
    value = value * 10 + bytes[i] - 0x30;
  }
  return value;
}

/** Days since 1970 in the Gregorian calendar, or NaN where there is no such day. */
export function epochDay(year: number, month: number, day: number): number {
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (day > (month === 2 && leap ? 29 : DAYS_IN_MONTH[month - 1])) return Number.NaN;
  // Years run from March here, which puts the leap day last.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
}

/** The day written at `at` as 2024-02-29 or 2024/02/29, or NaN. */
export function dayAt(bytes: Uint8Array, at: number): number {
  const separator = bytes[at + 4];
  if ((separator !== 0x2d && separator !== 0x2f) || bytes[at + 7] !== separator) return Number.NaN;
  return epochDay(digitsAt(bytes, at, 4), digitsAt(bytes, at + 5, 2), digitsAt(bytes, at + 8, 2));
}

const TIME = /^(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,6})0*)?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** Microseconds since 1970 of a date with an optional time and zone. No zone means UTC. */
export function instantAt(bytes: Buffer, start: number, end: number): bigint | undefined {
  const day = end - start < 10 ? Number.NaN : dayAt(bytes, start);
  const time = Number.isNaN(day) ? null : TIME.exec(bytes.toString("latin1", start + 10, end));
  if (time === null) return undefined;
  const [, hour = "0", minute = "0", second = "0", fraction = "", sign, zoneHour = "0", zoneMinute = "0"] = time;
  if (+hour > 23 || +minute > 59 || +second > 59 || +zoneHour > 18 || +zoneMinute > 59) return undefined;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHour * 60 + +zoneMinute);
  const seconds = day * 86_400 + +hour * 3600 + (+minute - zone) * 60 + +second;
  return BigInt(seconds) * 1_000_000n + BigInt(+fraction.padEnd(6, "0"));
}
