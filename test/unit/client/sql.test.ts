import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rewriteSql } from "../../../client/sql/rewrite.js";
import { textOf, tokenise } from "../../../client/sql/tokens.js";

function rewrite(sql: string, twins = true) {
  const used: string[] = [];
  const text = rewriteSql(sql, {
    groupTwins: twins,
    tableTwins: twins,
    udfNamed: () => undefined,
    use: (name) => used.push(name),
    source: (format, path, isTable) =>
      format === "geojson_gbx" || (format === "csv" && isTable) ? `<${path}>` : undefined,
  });
  return { text, used };
}

const CALL = "gbx_st_asmvt_pyramid(g, a, 0, 1)";
const TWIN = "gbx_st_asmvt_pyramid_array(g, a, 0, 1)";

it("tokens put any text back as it was, and text with no gbx name is left alone", () => {
  const piece = fc.constantFrom(
    "'",
    '"',
    "`",
    "\\",
    "(",
    ")",
    "--",
    "/*",
    "*/",
    "\n",
    " ",
    "r",
    "$$",
    "SELECT",
    "FROM",
    ",",
    ".",
    "é",
    "😀",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const sql = pieces.join("");
      const items = tokenise(sql);
      if (items) expect(textOf(items)).toBe(sql);
      expect(rewrite(sql).text).toBe(sql);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it.each([
  `SELECT '${CALL}', "geojson_gbx.\`a\`"`,
  `SELECT 'it\\'s ${CALL}'`,
  `SELECT r'\\', '${CALL}'`,
  `SELECT 1 -- ${CALL}`,
  `SELECT /* /* nested */ ${CALL} */ 1`,
  `SELECT \`a\`\`${CALL}\``,
  `SELECT db.${CALL}, gbx_st_asmvt FROM t`,
  "SELECT csv.`a`, extract(day FROM csv.`b`) FROM t csv WHERE x IS DISTINCT FROM csv.`c` ORDER BY 1, csv.`d`",
])("%s holds nothing to rewrite", (sql) => {
  expect(rewrite(sql)).toEqual({ text: sql, used: [] });
});

it("finds files wherever a table can stand", () => {
  const { text } = rewrite("SELECT * FROM geojson_gbx.`a``b` x, csv.`c` JOIN (SELECT 1 FROM csv . `it's`) ON true");
  expect(text).toBe("SELECT * FROM <a`b> x, <c> JOIN (SELECT 1 FROM <it's>) ON true");
});

describe("a generator", () => {
  it.each([
    [`SELECT ${CALL} FROM t`, `SELECT explode(${TWIN}) AS \`tile\` FROM t`],
    [`SELECT id, ${CALL} AS p FROM t`, `SELECT id, explode(${TWIN}) AS p FROM t`],
    [`SELECT ${CALL} AS (z, x, y, b) FROM t`, `SELECT inline(${TWIN}) AS (z, x, y, b) FROM t`],
    [`SELECT explode(${CALL}) FROM t`, `SELECT explode(${TWIN}) FROM t`],
    [`SELECT * FROM t LATERAL VIEW ${CALL} v AS p`, `SELECT * FROM t LATERAL VIEW explode(${TWIN}) v AS p`],
    [
      `SELECT * FROM t LATERAL VIEW OUTER ${CALL} v WHERE b`,
      `SELECT * FROM t LATERAL VIEW OUTER explode(${TWIN}) v AS \`tile\` WHERE b`,
    ],
    [
      `SELECT * FROM t LATERAL VIEW ${CALL} v AS z, x, y, b`,
      `SELECT * FROM t LATERAL VIEW inline(${TWIN}) v AS z, x, y, b`,
    ],
    [`SELECT * FROM t, LATERAL ${CALL} p`, `SELECT * FROM t, LATERAL inline(${TWIN}) p`],
  ])("in %s", (sql, expected) => {
    expect(rewrite(sql)).toEqual({ text: expected, used: ["gbx_st_asmvt_pyramid"] });
  });

  it("stays a table function where its twin is no better", () => {
    expect(rewrite(`SELECT * FROM t, LATERAL ${CALL} p`, false).text).toBe(`SELECT * FROM t, LATERAL ${CALL} p`);
  });
});

it("an aggregate becomes its twin, with its filter and window inside and its constants outside", () => {
  expect(rewrite("SELECT GBX_ST_ASMVT(g,m::struct<a:int,b:int>,'l') FILTER (WHERE ok) OVER w AS mvt FROM t").text).toBe(
    "SELECT gbx_st_asmvt_group(collect_list(named_struct('geom', g, 'attrs', m::struct<a:int,b:int>)) FILTER (WHERE ok) OVER w, named_struct('layer_name', 'l')) AS mvt FROM t",
  );
});

it.each([
  ["SELECT gbx_st_asmvt(g)", "gbx_st_asmvt takes 2 to 3 arguments (geom, attrs, layer_name), but was given 1."],
  ["SELECT gbx_st_asmvt(g, a, layer_name => 'x')", "gbx_st_asmvt takes its arguments by position, not by name."],
])("%s is refused", (sql, message) => {
  expect(() => rewrite(sql)).toThrow(message);
});
