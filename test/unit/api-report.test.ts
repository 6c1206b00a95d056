import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { API_REPORT, apiReport } from "../../scripts/api-report.js";

it("api-report.md is current, and has nothing of plans or the protocol", () => {
  const report = apiReport();
  expect(report).toContain("collect(");
  expect(report, "Mark the member that brings these in as @internal").not.toMatch(/^(class Compiler|\w+ Relation)\b/m);
  const advice = 'The public API has changed. If that is meant, run "npm run generate:api" and commit api-report.md';
  expect(report, advice).toBe(readFileSync(API_REPORT, "utf8"));
});
