import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../../client/package-root.js";
import { PAGES, type Page, parsePage } from "../../support/manual/pages.js";

/** Each link inside the repository, with its path from the root. */
const targetsOf = (page: Page) =>
  page.links
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = decodeURI(link).split("#");
      return { link, path: path ? posix.join(posix.dirname(page.path), path) : page.path, anchor };
    });

const brokenLinks = (page: Page): string[] =>
  targetsOf(page)
    .filter(({ path, anchor }) =>
      anchor ? !PAGES.find((other) => other.path === path)?.anchors.includes(anchor) : !existsSync(packagePath(path)),
    )
    .map(({ link }) => `${page.path}: ${link}`);

it("every link leads to a file, and every anchor to a heading", () => {
  expect(PAGES.flatMap(brokenLinks)).toEqual([]);
  const page = parsePage("docs/new.md", "[a](cli.md#gbx-tiles) [b](cli.md#gbx-tile) ![c](../lost.png)");
  expect(brokenLinks(page)).toEqual(["docs/new.md: cli.md#gbx-tile", "docs/new.md: ../lost.png"]);
});

it("the README links to every page", () => {
  const [readme, ...docs] = PAGES;
  const linked = targetsOf(readme).map(({ path }) => path);
  expect(docs.map(({ path }) => path).filter((path) => !linked.includes(path))).toEqual([]);
});

it("the pages that comments and messages name exist", () => {
  const sources = ["bench", "client", "examples", "jvm-bridge/src", "scripts", "udf-runtime"].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(ts|mjs|py|scala)$/.test(name))
      .map((name) => readFileSync(packagePath(folder, name), "utf8")),
  );
  const named = new Set(sources.flatMap((text) => text.match(/\bdocs\/[\w/-]+\.md\b/g) ?? []));
  expect(PAGES.map(({ path }) => path)).toEqual(expect.arrayContaining([...named]));
});
