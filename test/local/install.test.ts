import { once } from "node:events";
import { existsSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { installSpark } from "../../client/local/install.js";
import { installAdvice, systemFamily } from "../../client/local/install-advice.js";
import { startServer } from "../../client/local/server.js";
import { FakeMachine } from "./fake-machine.js";
import { PATIENTLY, runClient } from "./processes.js";

test("missing Java is reported with its fix before anything is downloaded", async () => {
  const machine = new FakeMachine();
  machine.uninstall("java");
  await expect(startServer()).rejects.toThrow(`but none was found.\n${installAdvice("java")}`);
  expect(machine.events()).toEqual([]);
});

test.each([
  ["4.3.0", "1.8", "needs Java 17 to 25, but /jdk is Java 8"],
  ["4.0.1", "25", "needs Java 17 to 21, but /jdk is Java 25"],
])("Spark %s refuses Java %s", async (spark, java, message) => {
  new FakeMachine().java(java);
  vi.stubEnv("GBX_SPARK_VERSION", spark);
  await expect(startServer()).rejects.toThrow(message);
});

test("a JAVA_HOME that holds no Java gives way to PATH", async () => {
  vi.stubEnv("JAVA_HOME", join(new FakeMachine().root, "nowhere"));
  expect((await startServer()).port).toBe(15002);
});

test("an old Python is reported with its fix, and passed over once there is a newer one", async () => {
  const machine = new FakeMachine().python("3.9");
  await expect(installSpark()).rejects.toThrow(`but python3 is 3.9.\n${installAdvice("python")}`);
  machine.python("3.12", { name: "python3.12" });
  expect((await installSpark()).pythonVersion).toBe("3.12");
});

test("a Python without venv is reported as that", async () => {
  new FakeMachine().python("3.12", { hasVenv: false });
  await expect(installSpark()).rejects.toThrow("python3 cannot make a virtual environment");
});

test("the advice fits the operating system", () => {
  const mint = systemFamily("linux", 'ID=linuxmint\nID_LIKE="ubuntu debian"\n');
  expect(installAdvice("venv", mint, "3.12")).toContain("sudo apt install python3.12-venv");
  expect(installAdvice("java", systemFamily("linux", 'ID="rocky"\nID_LIKE="rhel fedora"'))).toContain("dnf install");
  expect(installAdvice("python", systemFamily("darwin", ""))).toContain("brew install");
  expect(systemFamily("linux", "ID=nixos")).toBeUndefined();
});

test("a failed install shows pip's reason, and the next one succeeds", async () => {
  const machine = new FakeMachine().pip("echo 'ERROR: No space left on device' >&2; exit 1");
  await expect(installSpark()).rejects.toThrow("Could not install Spark 4.3.0:\n  ERROR: No space left on device");
  machine.pip("");
  expect(existsSync(join((await installSpark()).home, "bin", "spark-submit"))).toBe(true);
});

test("an install that was killed midway is done again, and its remains go", async () => {
  const machine = new FakeMachine().pip('while [ -d "$FAKE" ]; do sleep 0.1; done');
  const client = runClient("await local.startServer();");
  await expect.poll(() => machine.events(), PATIENTLY).toEqual(["install"]);
  client.kill("SIGKILL");
  await once(client, "exit");

  const installs = join(machine.root, "cache", "python");
  const folder = join(installs, readdirSync(installs)[0]);
  utimesSync(join(folder, "lock"), 0, 0);
  machine.pip("");
  expect(existsSync(join((await installSpark()).home, "bin", "spark-submit"))).toBe(true);
  expect(readdirSync(folder).filter((name) => name.startsWith("venv-"))).toHaveLength(1);
});

test("an install is reused until its interpreter breaks", async () => {
  const machine = new FakeMachine();
  await installSpark();
  const { python } = await installSpark();
  expect(machine.events()).toEqual(["install"]);
  rmSync(python);
  expect(existsSync((await installSpark()).python)).toBe(true);
});

test("a cache that cannot be made names the variable that moves it", async () => {
  writeFileSync(join(new FakeMachine().root, "cache"), "a file");
  await expect(startServer()).rejects.toThrow(/Cannot make the folder .* GBX_CACHE_DIR/);
});
