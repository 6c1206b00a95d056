/** A frame of 100 columns through 30 steps. `bench/compile-time.ts` times the compiler on this file. */

import { connect, F, t } from "gbx-connect";
import { expectTypeOf } from "vitest";

await using spark = await connect();

// biome-ignore format: one line for each round of the five types
const wide = spark.table("wide").as({
  c0: t.int, c1: t.string, c2: t.double, c3: t.notNull(t.bigint), c4: t.boolean,
  c5: t.int, c6: t.string, c7: t.double, c8: t.notNull(t.bigint), c9: t.boolean,
  c10: t.int, c11: t.string, c12: t.double, c13: t.notNull(t.bigint), c14: t.boolean,
  c15: t.int, c16: t.string, c17: t.double, c18: t.notNull(t.bigint), c19: t.boolean,
  c20: t.int, c21: t.string, c22: t.double, c23: t.notNull(t.bigint), c24: t.boolean,
  c25: t.int, c26: t.string, c27: t.double, c28: t.notNull(t.bigint), c29: t.boolean,
  c30: t.int, c31: t.string, c32: t.double, c33: t.notNull(t.bigint), c34: t.boolean,
  c35: t.int, c36: t.string, c37: t.double, c38: t.notNull(t.bigint), c39: t.boolean,
  c40: t.int, c41: t.string, c42: t.double, c43: t.notNull(t.bigint), c44: t.boolean,
  c45: t.int, c46: t.string, c47: t.double, c48: t.notNull(t.bigint), c49: t.boolean,
  c50: t.int, c51: t.string, c52: t.double, c53: t.notNull(t.bigint), c54: t.boolean,
  c55: t.int, c56: t.string, c57: t.double, c58: t.notNull(t.bigint), c59: t.boolean,
  c60: t.int, c61: t.string, c62: t.double, c63: t.notNull(t.bigint), c64: t.boolean,
  c65: t.int, c66: t.string, c67: t.double, c68: t.notNull(t.bigint), c69: t.boolean,
  c70: t.int, c71: t.string, c72: t.double, c73: t.notNull(t.bigint), c74: t.boolean,
  c75: t.int, c76: t.string, c77: t.double, c78: t.notNull(t.bigint), c79: t.boolean,
  c80: t.int, c81: t.string, c82: t.double, c83: t.notNull(t.bigint), c84: t.boolean,
  c85: t.int, c86: t.string, c87: t.double, c88: t.notNull(t.bigint), c89: t.boolean,
  c90: t.int, c91: t.string, c92: t.double, c93: t.notNull(t.bigint), c94: t.boolean,
  c95: t.int, c96: t.string, c97: t.double, c98: t.notNull(t.bigint), c99: t.boolean,
});
const labels = spark.table("labels").as({ key: t.int, label: t.notNull(t.string) });
const owners = spark.table("owners").as({ owner: t.notNull(t.string), code: t.bigint });

const stillWide = wide
  .filter((c) => c.c0.gt(0))
  .withColumn("size", (c) => F.length(c.c1))
  .withColumnRenamed("c0", "key")
  .drop("c4", "c9")
  .join(labels, "key", "left")
  .withColumns((c) => ({ scaled: c.c2.multiply(2), loud: F.upper(c.label) }))
  .na.fill({ c5: 0 })
  .withColumnsRenamed({ c6: "name", c7: "weight" })
  .orderBy((c) => c.weight.desc())
  .withColumn("pair", (c) => F.struct({ name: c.name, id: c.c3 }))
  .join(owners, (left, right) => left.c3.eq(right.code))
  .drop("code")
  .na.drop({ subset: ["c11"] })
  .select("*", (c) => ({ inner: c.pair.getField("id") }))
  .dropDuplicates("key")
  .withColumn("c10", (c) => c.c10.cast(t.string))
  .join(labels, "key", "semi")
  .crossJoin(spark.range(2))
  .withColumnRenamed("id", "copy")
  .repartition(4, "copy")
  .withColumns((c) => ({ heavy: c.weight.gt(10), c12: c.c12.divide(2) }))
  .drop("pair", "c14")
  .where((c) => c.heavy.or(c.c19))
  .lateralJoin((outer) => spark.range(1).select({ echo: outer.c13 }))
  .withColumn("last", (c) => c.c99);

const totals = stillWide
  .unionByName(stillWide)
  .rollup("owner", "c98")
  .agg((c) => ({ rows: F.count(), scaled: F.sum(c.scaled), loud: F.max(c.loud), echo: F.min(c.echo) }))
  .withColumnRenamed("c98", "group")
  .na.fill("all", ["owner"]);

const [row] = await stillWide.collect();
expectTypeOf(row).toExtend<{ c5: number; c10: string | null; c11: string; c98: bigint; copy: bigint; owner: string }>();
expectTypeOf(row.label).toEqualTypeOf<string | null>();
expectTypeOf(row.c97).toEqualTypeOf<number | null>();
expectTypeOf(row).not.toHaveProperty("c14");

expectTypeOf(await totals.collect()).toEqualTypeOf<
  {
    owner: string;
    group: bigint | null;
    rows: bigint;
    scaled: number | null;
    loud: string | null;
    echo: bigint | null;
  }[]
>();
