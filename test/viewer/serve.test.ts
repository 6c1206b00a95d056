import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { PMTiles } from "pmtiles";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { addViewCommand } from "../../client/cli/view-command.js";
import { serveArchive } from "../../client/display/viewer/serve-archive.js";
import { writeArchive } from "./tiny-archive.js";

const folder = mkdtempSync(join(tmpdir(), ".gbx viewer "));
const archive = writeArchive(join(folder, "50% é?.pmtiles"), { "0/0/0": Buffer.from("a tile") });
afterAll(() => rmSync(folder, { recursive: true }));

async function serve(path = archive): Promise<string> {
  const viewer = await serveArchive(path);
  onTestFinished(viewer.close);
  return viewer.url;
}

async function statusOf(url: string, path: string, host = new URL(url).host): Promise<number> {
  const [response] = await once(get(url, { path, headers: { host } }), "response");
  return response.resume().statusCode;
}

test("ranges are served exactly, cut at the end of the file and refused beyond it", async () => {
  const url = `${await serve()}archive.pmtiles`;
  const ask = (range: string) => fetch(url, { headers: { range: `bytes=${range}` } });
  expect(await (await ask("2-6")).text()).toBe("Tiles");
  expect(Buffer.from(await (await ask("0-16383")).arrayBuffer())).toEqual(readFileSync(archive));
  expect((await ask("16384-")).status).toBe(416);
});

test("a reader follows an archive that is replaced while it is served", async () => {
  const path = writeArchive(join(folder, "replaced.pmtiles"), { "0/0/0": Buffer.from("old") });
  const reader = new PMTiles(`${await serve(path)}archive.pmtiles`);
  const tile = async () => new TextDecoder().decode((await reader.getZxy(0, 0, 0))?.data);
  expect(await tile()).toBe("old");
  writeArchive(path, { "0/0/0": Buffer.from("a newer one") });
  expect(await tile()).toBe("a newer one");
});

test("only the page and the archive are served, and only under a loopback name", async () => {
  const url = await serve();
  expect(new URL(url).hostname).toBe("127.0.0.1");
  expect(await statusOf(url, "/", "localhost:8080")).toBe(200);
  expect(await statusOf(url, "/archive.pmtiles", "localhost.example")).toBe(403);
  expect(await statusOf(url, "/../../package.json")).toBe(404);
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
});

test("a file that is missing, of another kind or cut short is refused by name", async () => {
  const bad = join(folder, "bad.pmtiles");
  await expect(serveArchive(bad)).rejects.toThrow(`${bad}: no such file`);
  await expect(serveArchive(folder)).rejects.toThrow("this is a folder");
  for (const content of ["", "SQLite format 3"]) {
    writeFileSync(bad, content);
    await expect(serveArchive(bad)).rejects.toThrow(`${bad}: not a PMTiles version 3 archive`);
  }
  for (const end of [20, -1]) {
    writeFileSync(bad, readFileSync(archive).subarray(0, end));
    await expect(serveArchive(bad)).rejects.toThrow(`${bad}: the archive is cut short`);
  }
});

test("`gbx view --port` reports a port that is taken or is no port", async () => {
  const view = (port: string) => {
    const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
    addViewCommand(program);
    return program.parseAsync(["view", archive, "--port", port], { from: "user" });
  };
  const { port } = new URL(await serve());
  await expect(view(port)).rejects.toThrow(`Cannot serve on port ${port}: it is in use`);
  await expect(view("70000")).rejects.toThrow("from 0 to 65535");
});
