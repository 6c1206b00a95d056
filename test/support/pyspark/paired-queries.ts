import { F, PreciseDate, t, Window } from "../../../client/index.js";

export const TABLES = {
  staff: `SELECT * FROM VALUES
    (1, 'Ada', 10, NULL, 120.50BD, 1.5D, DATE'2015-03-01', TIMESTAMP'2020-01-01 10:00:00.000001Z', array('a', 'b'), map('x', 1)),
    (2, 'Bé', 10, 1, 80.00BD, double('NaN'), DATE'2019-12-31', TIMESTAMP'1969-12-31 23:59:59.5Z', array('b'), map('y', 2, 'z', NULL)),
    (3, 'Cy Young', 20, 1, NULL, -2.25D, DATE'2020-02-29', NULL, array(), NULL),
    (4, NULL, 20, 3, 80.00BD, NULL, NULL, TIMESTAMP'2024-06-30 00:00:00Z', NULL, map()),
    (5, 'Ed', NULL, 3, 9.99BD, 8D, DATE'1999-01-15', TIMESTAMP'2001-09-09 01:46:40Z', array('c', NULL, 'a'), map('x', 5))
    AS t(id, name, team, boss, pay, score, hired, seen, tags, marks)`,
  teams:
    "SELECT * FROM VALUES (10, 'Maps', 9007199254740993L), (20, 'Data', NULL), (30, 'Idle', -1L) AS t(team, title, budget)",
};

const byTeam = Window.partitionBy("team").orderBy("id");
const BY_TEAM = "Window.partitionBy('team').orderBy('id')";
const ids = (frame, condition: string) => frame.filter(condition).select("team");

/** The same query for each client. Rows are compared in order where the Python starts with `staff.orderBy`. */
export const PAIRS: [python: string, query: (tables) => unknown][] = [
  ["staff", ({ staff }) => staff],
  ["teams.select('budget', 'title')", ({ teams }) => teams.select("budget", "title")],
  [
    "staff.selectExpr('id * 2 AS twice', 'upper(name)')",
    ({ staff }) => staff.selectExpr("id * 2 AS twice", "upper(name)"),
  ],
  [
    "staff.select(staff.id + 1, staff.pay * 2, staff.id / 2, -staff.score, staff.id % 2)",
    ({ staff }) =>
      staff.select((c) => [c.id.plus(1), c.pay.multiply(2), c.id.divide(2), c.score.negate(), c.id.mod(2)]),
  ],
  [
    "staff.filter((staff.pay > 50) & staff.name.isNotNull())",
    ({ staff }) => staff.filter((c) => c.pay.gt(50).and(c.name.isNotNull())),
  ],
  [
    "staff.filter(staff.team.eqNullSafe(None) | staff.id.isin(2, 3))",
    ({ staff }) => staff.filter((c) => c.team.eqNullSafe(null).or(c.id.isin(2, 3))),
  ],
  [
    "staff.filter(staff.name.rlike('^[A-B]') | staff.name.contains(' '))",
    ({ staff }) => staff.filter((c) => c.name.rlike("^[A-B]").or(c.name.contains(" "))),
  ],
  [
    "staff.withColumn('id', staff.id.cast('string')).drop('tags', 'marks')",
    ({ staff }) => staff.withColumn("id", (c) => c.id.cast(t.string)).drop("tags", "marks"),
  ],
  [
    "teams.withColumns({'a': F.lit(1), 'b': F.length('title')})",
    ({ teams }) => teams.withColumns({ a: F.lit(1), b: F.length("title") }),
  ],
  ["teams.withColumnRenamed('title', 'a.b')", ({ teams }) => teams.withColumnRenamed("title", "a.b")],
  ["teams.toDF('a', 'b', 'c')", ({ teams }) => teams.toDF("a", "b", "c")],
  [
    "staff.orderBy(staff.pay.desc_nulls_first(), 'id')",
    ({ staff }) => staff.orderBy((c) => c.pay.desc_nulls_first(), "id"),
  ],
  ["staff.orderBy('score').offset(1).limit(3)", ({ staff }) => staff.orderBy("score").offset(1).limit(3)],
  ["staff.select('team').distinct()", ({ staff }) => staff.select("team").distinct()],
  ["staff.dropDuplicates(['pay']).select('pay')", ({ staff }) => staff.dropDuplicates("pay").select("pay")],
  ["spark.range(200).sample(0.1, 7)", ({ spark }) => spark.range(200).sample(0.1, { seed: 7 })],
  ["spark.range(50).randomSplit([1.0, 3.0], 5)[0]", ({ spark }) => spark.range(50).randomSplit([1, 3], 5)[0]],
  [
    "spark.range(10, -10, -7).repartition(3).coalesce(1)",
    ({ spark }) => spark.range(10, -10, -7).repartition(3).coalesce(1),
  ],
  ...["inner", "left", "right", "full", "semi", "anti"].map((how): [string, (tables) => unknown] => [
    `staff.join(teams, 'team', '${how}')`,
    ({ staff, teams }) => staff.join(teams, "team", how),
  ]),
  [
    "staff.select('id').crossJoin(teams.hint('broadcast'))",
    ({ staff, teams }) => staff.select("id").crossJoin(teams.hint("broadcast")),
  ],
  [
    "staff.alias('a').join(staff.alias('b'), F.col('a.boss') == F.col('b.id'), 'left').select(F.col('a.id').alias('who'), F.col('b.name').alias('over'))",
    ({ staff }) =>
      staff.join(
        staff,
        (a, b) => a.boss.eq(b.id),
        "left",
        (a, b) => ({ who: a.id, over: b.name }),
      ),
  ],
  [
    "teams.toDF('unit', 'title', 'budget').lateralJoin(staff.filter(F.col('id') * 10 == F.col('unit').outer()).select('name'))",
    ({ staff, teams }) =>
      teams
        .toDF("unit", "title", "budget")
        .lateralJoin((outer) => staff.filter((c) => c.id.multiply(10).eq(outer.unit)).select("name")),
  ],
  ["staff.groupBy('team').count()", ({ staff }) => staff.groupBy("team").count()],
  ["staff.groupBy('team').sum('pay', 'id')", ({ staff }) => staff.groupBy("team").sum("pay", "id")],
  [
    "staff.groupBy('team').agg(F.avg('pay'), F.max('seen'), F.count_distinct('pay'))",
    ({ staff }) => staff.groupBy("team").agg(F.avg("pay"), F.max("seen"), F.count_distinct("pay")),
  ],
  [
    "staff.agg(F.stddev('id'), F.sort_array(F.collect_set('team')), F.median('id'))",
    ({ staff }) => staff.agg(F.stddev("id"), F.sort_array(F.collect_set("team")), F.median("id")),
  ],
  [
    "staff.rollup('team', 'boss').agg(F.sum('id'), F.grouping_id())",
    ({ staff }) => staff.rollup("team", "boss").agg(F.sum("id"), F.grouping_id()),
  ],
  ["staff.cube('team', 'boss').count()", ({ staff }) => staff.cube("team", "boss").count()],
  [
    "staff.groupingSets([['team'], []], 'team').agg(F.min('hired'))",
    ({ staff }) => staff.groupingSets([["team"], []], "team").agg(F.min("hired")),
  ],
  [
    "staff.groupBy('boss').pivot('team', [10, 20]).sum('id')",
    ({ staff }) => staff.groupBy("boss").pivot("team", [10, 20]).sum("id"),
  ],
  ["staff.groupBy('team').pivot('name').count()", ({ staff }) => staff.groupBy("team").pivot("name").count()],
  ["staff.unpivot('id', ['team', 'boss'], 'k', 'v')", ({ staff }) => staff.unpivot(["id"], ["team", "boss"], "k", "v")],
  [
    `staff.select('id', F.row_number().over(${BY_TEAM}).alias('n'), F.lag('name').over(${BY_TEAM}).alias('l'))`,
    ({ staff }) => staff.select((c) => ({ id: c.id, n: F.row_number().over(byTeam), l: F.lag("name").over(byTeam) })),
  ],
  [
    "staff.select(F.sum('id').over(Window.orderBy('id').rowsBetween(-1, 1)).alias('s'))",
    ({ staff }) => staff.select({ s: F.sum("id").over(Window.orderBy("id").rowsBetween(-1, 1)) }),
  ],
  [
    "staff.select(F.count('*').over(Window.orderBy('id').rangeBetween(Window.unboundedPreceding, 2)).alias('s'))",
    ({ staff }) =>
      staff.select({ s: F.count("*").over(Window.orderBy("id").rangeBetween(Window.unboundedPreceding, 2)) }),
  ],
  ...["union", "intersect", "intersectAll", "exceptAll"].map((name): [string, (tables) => unknown] => [
    `staff.select('team').${name}(staff.filter('id < 4').select('team'))`,
    ({ staff }) => ids(staff, "true")[name](ids(staff, "id < 4")),
  ]),
  [
    "teams.select('team').subtract(staff.select('team'))",
    ({ staff, teams }) => teams.select("team").except(staff.select("team")),
  ],
  [
    "teams.unionByName(teams.select('budget', 'title', 'team'))",
    ({ teams }) => teams.unionByName(teams.select("budget", "title", "team")),
  ],
  ["staff.na.drop(subset=['score', 'name'])", ({ staff }) => staff.na.drop({ subset: ["score", "name"] })],
  ["staff.na.fill(0).na.fill({'name': '?'})", ({ staff }) => staff.na.fill(0).na.fill({ name: "?" })],
  ["staff.na.replace({10: 11}, subset=['team'])", ({ staff }) => staff.na.replace([[10, 11]], ["team"])],
  ["teams.describe('team', 'title')", ({ teams }) => teams.describe("team", "title")],
  ["staff.stat.crosstab('team', 'boss')", ({ staff }) => staff.stat.crosstab("team", "boss")],
  [
    "staff.select(F.when(staff.id < 2, 'low').when(staff.id < 4, 'mid').otherwise(staff.name))",
    ({ staff }) => staff.select((c) => F.when(c.id.lt(2), "low").when(c.id.lt(4), "mid").otherwise(c.name)),
  ],
  [
    "staff.select(F.split('name', ' '), F.regexp_replace('name', '[aeé]', '_'), F.concat_ws('-', 'name', 'id'), F.lpad('name', 5, '*'))",
    ({ staff }) =>
      staff.select(
        F.split("name", " "),
        F.regexp_replace("name", "[aeé]", "_"),
        F.concat_ws("-", "name", "id"),
        F.lpad("name", 5, "*"),
      ),
  ],
  [
    "staff.select(F.round('pay', 1), F.pow('id', 2), F.log(2.0, 'id'), F.abs('score'), F.greatest('id', 'boss'))",
    ({ staff }) =>
      staff.select(
        { "round(pay, 1)": F.round("pay", 1), "POWER(id, 2)": F.pow("id", 2), "LOG(2.0, id)": F.log(2, "id") },
        F.abs("score"),
        F.greatest("id", "boss"),
      ),
  ],
  [
    "staff.select(F.date_add('hired', 1), F.date_format('seen', 'yyyy-MM'), F.datediff('seen', 'hired'), F.date_trunc('hour', 'seen'))",
    ({ staff }) =>
      staff.select(
        F.date_add("hired", 1),
        F.date_format("seen", "yyyy-MM"),
        F.datediff("seen", "hired"),
        F.date_trunc("hour", "seen"),
      ),
  ],
  [
    "staff.select((staff.seen - F.lit('2000-01-01').cast('timestamp')).alias('age'), staff.seen.cast('timestamp_ntz'))",
    ({ staff }) => staff.select({ age: F.expr("seen - timestamp('2000-01-01')") }, (c) => c.seen.cast(t.timestamp_ntz)),
  ],
  [
    "staff.select(F.unhex(F.md5('name')), F.xxhash64('id', 'name'))",
    ({ staff }) => staff.select(F.unhex(F.md5("name")), F.xxhash64("id", "name")),
  ],
  ["staff.select('id', F.explode_outer('tags'))", ({ staff }) => staff.select("id", F.explode_outer("tags"))],
  ["staff.select(F.posexplode('marks'))", ({ staff }) => staff.select(F.posexplode("marks"))],
  [
    "staff.select(F.transform('tags', lambda v, i: F.concat(v, i)).alias('a'), F.aggregate('tags', F.lit(''), lambda s, v: F.concat(s, v)).alias('b'), F.map_filter('marks', lambda k, v: v > 1).alias('c'))",
    ({ staff }) =>
      staff.select({
        a: F.transform("tags", (v, i) => F.concat(v, i)),
        b: F.aggregate("tags", F.lit(""), (s, v) => F.concat(s, v)),
        c: F.map_filter("marks", (_, v) => v.gt(1)),
      }),
  ],
  [
    "staff.select(F.struct('id', 'pay').withField('k', staff.marks['x']).dropFields('id').alias('s'))",
    ({ staff }) =>
      staff.select((c) => ({ s: F.struct("id", "pay").withField("k", c.marks.getItem("x")).dropFields("id") })),
  ],
  [
    "teams.select(F.from_json(F.to_json(F.struct('*')), 'title string, budget bigint').alias('j'))",
    ({ teams }) => teams.select({ j: F.from_json(F.to_json(F.struct("*")), { title: t.string, budget: t.bigint }) }),
  ],
  [
    "teams.select(F.parse_json(F.to_json(F.struct('team', 'title'))).alias('v'))",
    ({ teams }) => teams.select({ v: F.parse_json(F.to_json(F.struct("team", "title"))) }),
  ],
  [
    "spark.sql('SELECT :a AS a, :b AS b, :c AS c', {'a': 2**40, 'b': \"it's\", 'c': 0.1})",
    ({ spark }) => spark.sql`SELECT ${2 ** 40} AS a, ${"it's"} AS b, ${0.1} AS c`,
  ],
  [
    "spark.createDataFrame([(2**63 - 1, decimal.Decimal('-0.05'), datetime.datetime(1970, 1, 1, 0, 0, 0, 1), [None, 1.5]), (None,) * 4], 'n long, d decimal(5,2), at timestamp, l array<double>')",
    ({ spark }) =>
      spark.createDataFrame([{ n: 2n ** 63n - 1n, d: "-0.05", at: new PreciseDate(1n), l: [null, 1.5] }, {}], {
        n: t.bigint,
        d: t.decimal(5, 2),
        at: t.timestamp,
        l: t.array(t.double),
      }),
  ],
];
