/** Random types, each with random values in the form that `collect` gives. */

import fc from "fast-check";
import { decimalText } from "../../../client/catalogue/value-text.js";
import {
  CalendarInterval,
  type DataType,
  DayTimeInterval,
  PreciseDate,
  t,
  YearMonthInterval,
} from "../../../client/index.js";

export interface Case {
  readonly type: DataType;
  readonly value: fc.Arbitrary<unknown>;
}

const of = (type: DataType, value: fc.Arbitrary<unknown>): Case => ({ type, value });
const signed = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const within = (most: bigint) => fc.bigInt({ min: -most, max: most });

const text = fc.oneof(fc.string({ maxLength: 80, size: "max" }), fc.string({ unit: "binary" }));
const name = fc.oneof(text, fc.constantFrom("__proto__", "constructor", "7"));
const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const instant = within(8n * 10n ** 18n).map((micros) =>
  micros % 1000n === 0n ? new Date(Number(micros / 1000n)) : new PreciseDate(micros),
);

const { variant } = fc.letrec((tie) => ({
  variant: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.boolean(), fc.double(), fc.maxSafeInteger(), text, fc.uint8Array(), instant),
    fc.bigInt({ min: 2n ** 53n, max: 10n ** 38n - 1n }),
    fc.array(fc.option(tie("variant")), { maxLength: 4 }),
    fc.array(fc.tuple(name, fc.option(tie("variant"))), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

const flat = fc.constantFrom(
  of(t.boolean, fc.boolean()),
  of(t.tinyint, signed(8)),
  of(t.smallint, signed(16)),
  of(t.int, signed(32)),
  of(t.bigint, long),
  of(t.float, fc.float()),
  of(t.double, fc.double()),
  of(
    t.decimal(38, 7),
    within(10n ** 38n - 1n).map((unscaled) => decimalText(unscaled, 7)),
  ),
  of(t.string, text),
  of(t.binary, fc.uint8Array()),
  of(
    t.date,
    signed(26).map((days) => new Date(days * 86_400_000)),
  ),
  of(t.time(), fc.constantFrom("00:00:00", "23:59:59.999999", "07:08:09.5")),
  of(t.timestamp, instant),
  of(t.timestamp_ntz, instant),
  of(
    t.interval("year", "month"),
    signed(32).map((months) => new YearMonthInterval(months)),
  ),
  of(
    t.interval("day", "second"),
    long.map((micros) => new DayTimeInterval(micros)),
  ),
  of(
    t.calendar_interval,
    fc.tuple(signed(32), signed(32), within(2n ** 53n)).map((parts) => new CalendarInterval(...parts)),
  ),
  of(t.variant, variant),
  of(t.geometry("any"), fc.record({ srid: fc.nat(), wkb: fc.uint8Array() }, { noNullPrototype: true })),
);

const few = { maxLength: 3 };

const { anyCase } = fc.letrec<{ anyCase: Case }>((tie) => ({
  anyCase: fc.oneof(
    { maxDepth: 3 },
    flat,
    tie("anyCase").map(({ type, value }) => of(t.array(type), fc.array(fc.option(value), few))),
    tie("anyCase").map(({ type, value }) =>
      of(
        t.map(t.string, type),
        fc.array(fc.tuple(text, fc.option(value)), few).map((entries) => new Map(entries)),
      ),
    ),
    fc
      .uniqueArray(fc.tuple(name, tie("anyCase")), { ...few, selector: ([key]) => key })
      .map((fields) =>
        of(
          t.struct(Object.fromEntries(fields.map(([key, { type }]) => [key, type]))),
          fc
            .tuple(...fields.map(([key, { value }]) => fc.tuple(fc.constant(key), fc.option(value))))
            .map(Object.fromEntries),
        ),
      ),
  ),
}));

export const column = anyCase.chain(({ type, value }) =>
  fc.array(fc.option(value), { maxLength: 20 }).map((values) => ({ type, values })),
);
