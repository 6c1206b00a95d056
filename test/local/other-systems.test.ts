/** What differs on macOS and Windows, as far as it can be told without them. */

import { homedir } from "node:os";
import { join, posix, win32 } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { cacheDir } from "../../client/local/cache.js";
import { sparkCommand } from "../../client/local/run-folder.js";
import { viaShell } from "../../client/local/run-program.js";
import { serverEnvironment, winutilsWarning } from "../../client/local/server-environment.js";
import { pathsOnDisk } from "../../client/plan/paths.js";
import { localPath } from "../../udf-runtime/stores/location.js";
import { putFiles, temporaryFolder } from "../support/folders.js";

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["roads.zip", "C:/My maps/roads.zip"],
  ["..\\out\\roads.pmtiles", "C:/out/roads.pmtiles"],
  ["D:\\data\\tiles\\", "D:/data/tiles/"],
  ["\\\\nas\\share\\roads.shp", "//nas/share/roads.shp"],
  ["s3://bucket/a\\b", "s3://bucket/a\\b"],
])("on Windows, %s goes to the server as %s", (given, sent) => {
  expect(pathsOnDisk(win32, () => "C:\\My maps").exact(given)).toBe(sent);
});

test("elsewhere a backslash is part of a name", () => {
  expect(pathsOnDisk(posix, () => "/maps").exact("a\\b.shp")).toBe("/maps/a\\b.shp");
  expect(localPath("/maps/a\\b.shp", "/")).toBe("/maps/a\\b.shp");
});

test("brackets in the working folder's name do not make it another pattern", () => {
  expect(pathsOnDisk(posix, () => "/maps [old]").pattern("*.csv")).toBe("/maps \\[old\\]/*.csv");
  expect(pathsOnDisk(win32, () => "C:\\maps [old]").pattern("*.csv")).toBe("C:/maps ?old?/*.csv");
});

test.each(["C:\\maps\\a.shp", "file:/C:/maps/a.shp", "file:///C:/maps/a.shp"])("the sidecar finds %s", (path) => {
  expect(localPath(path, "\\")).toBe("C:/maps/a.shp");
});

test("the cache is where each system keeps caches", () => {
  vi.stubEnv("GBX_CACHE_DIR", undefined);
  vi.stubEnv("LOCALAPPDATA", "/local");
  vi.stubEnv("XDG_CACHE_HOME", "/xdg");
  expect(cacheDir("darwin")).toBe(join(homedir(), "Library", "Caches", "gbx-connect"));
  expect(cacheDir("win32")).toBe(join("/local", "gbx-connect"));
  expect(cacheDir("linux")).toBe(join("/xdg", "gbx-connect"));
});

test("only Windows runs commands through cmd", () => {
  expect(sparkCommand("win32").slice(0, 4)).toEqual(["cmd", "/d", "/c", "bin\\spark-submit.cmd"]);
  expect(sparkCommand("darwin").slice(0, 2)).toEqual(["bash", "bin/spark-submit"]);
  expect(viaShell(["npm", "ci"], "darwin")).toEqual(["npm", "ci"]);
});

test("only Linux is given its C.UTF-8 locale, and only macOS leave to fork", () => {
  vi.stubEnv("LC_ALL", "fr_FR.UTF-8");
  vi.stubEnv("OBJC_DISABLE_INITIALIZE_FORK_SAFETY", undefined);
  const launch = { runDir: "run", javaHome: "jdk", python: "python", token: "token", classPath: [] };
  const chosen = (["linux", "darwin", "win32"] as const).map((platform) => {
    const { LC_ALL, OBJC_DISABLE_INITIALIZE_FORK_SAFETY } = serverEnvironment(launch, platform);
    return [LC_ALL, OBJC_DISABLE_INITIALIZE_FORK_SAFETY];
  });
  expect(chosen).toEqual([
    ["C.UTF-8", undefined],
    ["fr_FR.UTF-8", "YES"],
    ["fr_FR.UTF-8", undefined],
  ]);
});

test("Windows is told of winutils.exe until HADOOP_HOME has it", () => {
  const home = temporaryFolder();
  vi.stubEnv("HADOOP_HOME", home);
  expect(winutilsWarning("win32")).toMatch(/winutils\.exe.*HADOOP_HOME/);
  expect(winutilsWarning("darwin")).toBeUndefined();
  putFiles(home, { "bin/winutils.exe": "" });
  expect(winutilsWarning("win32")).toBeUndefined();
});
