import { expect, it } from "vitest";
import { runGradle } from "../../scripts/gradle.js";

it("the Scala suites pass", () => {
  expect(runGradle("test")).toBe(true);
}, 900_000);
