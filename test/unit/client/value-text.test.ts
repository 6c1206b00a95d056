import { expect, it } from "vitest";
import { dateText, decimalText, timestampText } from "../../../client/catalogue/value-text.js";

it("spells decimals, dates and timestamps exactly", () => {
  expect([decimalText(-5n, 2), decimalText(12340n, 3), decimalText(7n, 0)]).toEqual(["-0.05", "12.340", "7"]);
  expect([dateText(0), dateText(-719162)]).toEqual(["1970-01-01", "0001-01-01"]);
  expect([timestampText(0n, true), timestampText(-1n, true), timestampText(10_500_000n, false)]).toEqual([
    "1970-01-01T00:00:00Z",
    "1969-12-31T23:59:59.999999Z",
    "1970-01-01T00:00:10.5",
  ]);
});
