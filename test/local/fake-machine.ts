import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { stopServer } from "../../client/local/server.js";

const SHELL_TOOLS = ["bash", "cat", "cp", "mkdir", "sleep"];

/** Says that it listens, then runs until its input closes, as the real one does. */
export const WORKING_SPARK = 'echo "Spark Connect server started at: 127.0.0.1:15002"; exec cat';

/** An empty cache, and a `PATH` whose Java and Python are shell scripts, for the length of one test. */
export class FakeMachine {
  readonly root = mkdtempSync(join(tmpdir(), "gbx fake "));

  constructor() {
    mkdirSync(join(this.root, "bin"));
    for (const tool of SHELL_TOOLS) {
      const real = [`/bin/${tool}`, `/usr/bin/${tool}`].find((path) => existsSync(path));
      symlinkSync(real ?? tool, join(this.root, "bin", tool));
    }
    for (const name of Object.keys(process.env)) if (/^(GBX_|JAVA_HOME)/.test(name)) vi.stubEnv(name, undefined);
    vi.stubEnv("PATH", join(this.root, "bin"));
    vi.stubEnv("GBX_CACHE_DIR", join(this.root, "cache"));
    vi.stubEnv("FAKE", this.root);
    writeFileSync(join(this.root, "events"), "");
    this.java("17").python("3.11").pip("").spark(WORKING_SPARK);
    onTestFinished(async () => {
      await stopServer().catch(() => {});
      vi.unstubAllEnvs();
      rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
    });
  }

  java(version: string): this {
    return this.script("bin/java", `echo "  java.home = /jdk\n  java.specification.version = ${version}" >&2`);
  }

  python(version: string, { name = "python3", hasVenv = true } = {}): this {
    return this.script(
      `bin/${name}`,
      `case "$*" in
        "-V") echo "Python ${version}.0" ;;
        "-I -c "*) echo "${version}"; echo ${hasVenv ? "True" : "False"} ;;
        "-I -m venv "*) mkdir "$4/bin"; cp "$0" "$4/bin/python" ;;
        "-I -m pip "*)
          home="\${0%/bin/python}/lib/python${version}/site-packages/pyspark"
          mkdir -p "$home/bin" "$home/jars"
          echo install >> "$FAKE/events"
          "$FAKE/pip" && echo 'exec "$FAKE/spark"' > "$home/bin/spark-submit" ;;
      esac`,
    );
  }

  /** What pip does midway through an install. */
  pip(body: string): this {
    return this.script("pip", body);
  }

  spark(body: string): this {
    return this.script("spark", `echo start >> "$FAKE/events"\n${body}`);
  }

  uninstall(program: string): void {
    rmSync(join(this.root, "bin", program));
  }

  /** Each "install" and "start" so far. */
  events(): string[] {
    return readFileSync(join(this.root, "events"), "utf8").split("\n").slice(0, -1);
  }

  /** Replaces the file, since a shell may still be reading the old one. */
  private script(path: string, body: string): this {
    rmSync(join(this.root, path), { force: true });
    writeFileSync(join(this.root, path), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    return this;
  }
}
