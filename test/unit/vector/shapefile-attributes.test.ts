import { describe, expect, it } from "vitest";
import {
  type Cell,
  type ShapefileContent,
  type ShapefileField,
  writeShapefile,
} from "../../support/vector/shapefile.js";
import { read, refusal, type Settings, scratch } from "./reading.js";

const { path } = scratch();
let files = 0;

function write(fields: ShapefileField[], rows: Cell[][], more: Partial<ShapefileContent> = {}): string {
  const features = rows.map((properties) => ({ geometry: null, properties }));
  return writeShapefile(path(`table${files++}`), { fields, features, ...more });
}

/** The type and then the values of one column. */
async function column(
  field: Omit<ShapefileField, "name">,
  cells: Cell[],
  more: Partial<ShapefileContent> = {},
  settings: Settings = {},
): Promise<unknown[]> {
  const rows = cells.map((cell) => [cell]);
  const table = await read("shapefile", write([{ name: "v", ...field }], rows, more), settings);
  return [table.schema[0].slice(2), ...table.column("v")];
}

describe("types", () => {
  it("reads numbers by their declared width and decimals", async () => {
    expect(await column({ type: "N" }, [7, -99999999, null, "*********"])).toEqual(["INT", 7, -99999999, null, null]);
    expect(await column({ type: "N", width: 18 }, [2n ** 53n + 1n])).toEqual(["BIGINT", 2n ** 53n + 1n]);
    expect(await column({ type: "F", decimals: 3 }, [0.125, "1e-7", "2,5", "1.#QNAN", "-inf"])).toEqual([
      "DOUBLE",
      ...[0.125, 1e-7, 2.5, Number.NaN, -Infinity],
    ]);
  });

  it("keeps apart the digits of neighbouring cells", async () => {
    const fields = ["a", "b"].map((name): ShapefileField => ({ name, type: "N", width: 2 }));
    expect((await read("shapefile", write(fields, [[12, 34]]))).rows).toMatchObject([{ a: 12, b: 34 }]);
  });

  it("rounds no whole number, however wide its column", async () => {
    const wide = { type: "N", width: 24 } as const;
    expect(await column(wide, [5])).toEqual(["DOUBLE", 5]);
    expect(await column(wide, [5, 2n ** 63n - 1n])).toEqual(["BIGINT", 5n, 2n ** 63n - 1n]);
    expect(await column(wide, [5, 2n ** 64n + 1n])).toEqual(["STRING", "5", "18446744073709551617"]);
  });

  it("reads dates, with blank and all-zero ones as NULL", async () => {
    expect(await column({ type: "D" }, ["20240229", "10101", null, "00000000"])).toEqual([
      "DATE",
      ...["2024-02-29", "0001-01-01", null, null],
    ]);
  });

  it("reads logical values, and text without its padding", async () => {
    expect(await column({ type: "L" }, ["T", "n", "?", null])).toEqual(["BOOLEAN", true, false, null, null]);
    expect(await column({ type: "C" }, [" a b ", "*", "c\0junk", ""])).toEqual(["STRING", "a b", "*", "c", null]);
  });

  it.each([
    ["D", "20230229", "a date"],
    ["N", "1.5", "a whole number"],
    ["F", "12 m", "a number"],
    ["L", "x", "true or false"],
  ] as const)("names the record and column of a %s cell that holds %s", async (type, cell, expected) => {
    expect(await refusal(column({ type }, [null, cell]))).toContain(
      `.dbf: record 2, column v: "${cell}" is not ${expected}`,
    );
  });

  it("does not look at the columns that are left out", async () => {
    const fields: ShapefileField[] = [
      { name: "bad", type: "D" },
      { name: "good", type: "N" },
    ];
    const table = await read("shapefile", write(fields, [["never", 1]]), { columns: ["geom_0_srid", "good"] });
    expect(table.rows).toEqual([{ geom_0_srid: "0", good: 1 }]);
  });
});

describe("encodings", () => {
  const text = async (cell: Cell, more: Partial<ShapefileContent>, settings?: Settings, width = 20) =>
    (await column({ type: "C", width }, [cell], more, settings))[1];
  const moscow = Buffer.from("cceef1eae2e0", "hex");

  it("goes by the option, else the .cpg, else the language byte", async () => {
    expect(await text(moscow, { cpg: "UTF-8", languageDriver: 0x57 }, { encoding: "windows-1251" })).toBe("Москва");
    expect(await text(moscow, { cpg: "ANSI 1251\r\n", languageDriver: 0x57 })).toBe("Москва");
    expect(await text(moscow, { languageDriver: 0xc9 })).toBe("Москва");
    expect(await text(moscow, { cpg: "System", languageDriver: 0xc9 })).toBe("Москва");
  });

  it.each([
    ["1252", "80e9", "€é"],
    ["88591", "e9", "é"],
    ["8859-2", "a3", "Ł"],
    ["\ufeffutf8", "c3a9", "é"],
    ["65001", "c3a9", "é"],
    ["SJIS", "938c8b9e", "東京"],
    ["GBK", "b1b1bea9", "北京"],
  ])("knows the .cpg %s", async (cpg, hex, expected) => {
    expect(await text(Buffer.from(hex, "hex"), { cpg })).toBe(expected);
  });

  it("decodes column names too", async () => {
    const shp = write([{ name: "имя", type: "C" }], [], { encoding: "cp866", languageDriver: 0x65 });
    expect((await read("shapefile", shp)).schema).toEqual(["имя STRING"]);
  });

  it("takes undeclared text as UTF-8, and asks where it is not", async () => {
    expect(await text("Zürich", {})).toBe("Zürich");
    expect(await refusal(column({ type: "C" }, ["café"], { encoding: "latin1" }))).toMatch(
      /record 1, column v: the text is not UTF-8.*encoding option/,
    );
  });

  it("leaves out a character that the column's width cut in two", async () => {
    expect(await text("東京", { cpg: "UTF-8" }, {}, 5)).toBe("東");
    expect(await text("東京", { cpg: "932", encoding: "cp932" }, {}, 3)).toBe("東");
  });

  it("refuses an encoding that it does not know", async () => {
    expect(await refusal(column({ type: "C" }, [], {}, { encoding: "klingon" }))).toContain('"klingon" is not known');
  });
});

describe("columns", () => {
  it("keeps the values of columns whose names clash or are missing", async () => {
    const names = ["a", "A", "a", "a_1", "GEOM_0", "", "__proto__"];
    const fields = names.map((name): ShapefileField => ({ name, type: "N" }));
    const { rows } = await read("shapefile", write(fields, [[0, 1, 2, 3, 4, 5, 6]]));
    const expected = ["a", "A_2", "a_3", "a_1", "GEOM_0_1", "field_5", "__proto__"];
    expect(Object.entries(rows[0]).slice(0, -3)).toEqual(expected.map((name, i) => [name, i]));
  });

  it("merges files by name, widening types", async () => {
    const first = write(
      [
        { name: "n", type: "N" },
        { name: "day", type: "D" },
      ],
      [[1, "20200102"]],
    );
    const second = write(
      [
        { name: "day", type: "N" },
        { name: "extra", type: "L" },
        { name: "n", type: "N", decimals: 1 },
      ],
      [[7, true, 2.5]],
    );
    const table = await read("shapefile", [first, second], { columns: ["n", "day", "extra"] });
    expect(table.schema).toEqual(["n DOUBLE", "day STRING", "extra BOOLEAN"]);
    expect(table.rows).toEqual([
      { n: 1, day: "2020-01-02", extra: null },
      { n: 2.5, day: "7", extra: true },
    ]);
  });

  it("refuses to round a big integer to suit another file", async () => {
    const big = write([{ name: "n", type: "N", width: 18 }], [[2n ** 53n + 1n]]);
    const real = write([{ name: "n", type: "N", decimals: 1 }], [[0.5]]);
    expect(await refusal(read("shapefile", [big, real]))).toMatch(
      /\.dbf: record 1, column n: .*round 9007199254740993/,
    );
  });
});
