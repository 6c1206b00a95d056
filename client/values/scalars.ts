/** From one JavaScript value to what Spark stores for it. Each throws a `Misfit` rather than change the value. */

import type {
  DayTimeIntervalType,
  DecimalType,
  SpatialType,
  TimeType,
  YearMonthIntervalType,
} from "../catalogue/types.js";
import { ExactDecimal, parseDecimal, rescaled } from "./decimals.js";
import { isRecord, Misfit } from "./misfit.js";
import { CalendarInterval, DAY_MILLIS, microsOf } from "./times.js";

/** A GEOMETRY or a GEOGRAPHY. */
export interface Geometry {
  srid: number;
  wkb: Uint8Array;
}

const LONE_SURROGATE = /\p{Surrogate}/u;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/;
const UNIT_MICROS = { day: 86_400_000_000n, hour: 3_600_000_000n, minute: 60_000_000n, second: 1n };

const isLong = (value: unknown): value is bigint => typeof value === "bigint" && BigInt.asIntN(64, value) === value;
const isInt = (value: unknown): value is number => typeof value === "number" && (value | 0) === value;

export function toBoolean(value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new Misfit("Give true or false.");
}

export function toInteger(value: unknown, bits: 8 | 16 | 32): number {
  const number = typeof value === "bigint" ? Number(value) : value;
  if (typeof number === "number" && (number << (32 - bits)) >> (32 - bits) === number) return number;
  throw new Misfit(`Give a whole number from ${-(2 ** (bits - 1))} to ${2 ** (bits - 1) - 1}.`);
}

export function toLong(value: unknown): bigint {
  if (isLong(value)) return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  throw new Misfit("Give a bigint of 64 bits, or a safe integer.");
}

export function toDouble(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  throw new Misfit("Give a number.");
}

/** Rounds, as hardly any decimal fraction is a FLOAT. */
export function toFloat(value: unknown): number {
  const double = toDouble(value);
  const float = Math.fround(double);
  if (Number.isFinite(float) === Number.isFinite(double)) return float;
  throw new Misfit("It is too large: use DOUBLE.");
}

export function toText(value: unknown): string {
  if (typeof value !== "string") throw new Misfit("Give a string.");
  if (LONE_SURROGATE.test(value)) throw new Misfit("It has a lone surrogate, which UTF-8 cannot hold.");
  return value;
}

export function toBytes(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  throw new Misfit("Give a Uint8Array.");
}

export function toUnscaled(value: unknown, { precision, scale }: DecimalType): bigint {
  const isNumeric = ["string", "number", "bigint"].includes(typeof value) || value instanceof ExactDecimal;
  const parts = isNumeric ? parseDecimal(String(value)) : undefined;
  const unscaled = parts && rescaled(parts, scale);
  if (unscaled !== undefined && (unscaled < 0n ? -unscaled : unscaled) < 10n ** BigInt(precision)) return unscaled;
  throw new Misfit(`Give a decimal with at most ${precision - scale} digits before the point and ${scale} after it.`);
}

export function toMicros(value: unknown): bigint {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return microsOf(value);
  throw new Misfit("Give a valid Date.");
}

export function toDays(value: unknown): number {
  const micros = toMicros(value);
  if (micros % UNIT_MICROS.day === 0n) return (value as Date).getTime() / DAY_MILLIS;
  throw new Misfit('Give a Date at midnight in UTC, such as new Date("2024-02-29").');
}

export function toNanosOfDay(value: unknown, { precision }: TimeType): bigint {
  const match = typeof value === "string" ? TIME.exec(value) : null;
  const [, hours, minutes, seconds = "0", fraction = ""] = match ?? [];
  if (!match || /[^0]/.test(fraction.slice(precision))) {
    throw new Misfit(`Give a string such as "23:59:59", with at most ${precision} decimals.`);
  }
  const whole = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return BigInt(whole * 1e9 + Number(fraction.padEnd(9, "0")));
}

export function toMonths(value: unknown, { to }: YearMonthIntervalType): number {
  if (!isRecord(value) || !isInt(value.months) || value.days || value.micros) {
    throw new Misfit("Give { months }, a whole number of 32 bits.");
  }
  if (to === "year" && value.months % 12 !== 0) throw new Misfit("Give whole years.");
  return value.months;
}

export function toDuration(value: unknown, { to }: DayTimeIntervalType): bigint {
  if (!isRecord(value) || !isLong(value.micros) || value.months || value.days) {
    throw new Misfit("Give { micros }, a bigint of 64 bits.");
  }
  if (value.micros % UNIT_MICROS[to] !== 0n) throw new Misfit(`Give whole ${to}s.`);
  return value.micros;
}

/** Arrow counts the last part in nanoseconds. */
export function toCalendarInterval(value: unknown): CalendarInterval {
  if (
    isRecord(value) &&
    isInt(value.months) &&
    isInt(value.days) &&
    isLong(value.micros) &&
    isLong(value.micros * 1000n)
  ) {
    return new CalendarInterval(value.months, value.days, value.micros);
  }
  throw new Misfit("Give { months, days, micros }: two whole numbers, and a bigint of less than 292 years.");
}

export function toGeometry(value: unknown, { srid }: SpatialType): Geometry {
  if (!isRecord(value) || !isInt(value.srid) || !(value.wkb instanceof Uint8Array)) {
    throw new Misfit("Give { srid, wkb }: a whole number and a Uint8Array.");
  }
  if (srid !== "any" && value.srid !== srid)
    throw new Misfit(`Its SRID is ${value.srid}. Use the SRID "any" to mix them.`);
  return { srid: value.srid, wkb: value.wkb };
}
