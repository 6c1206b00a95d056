import { GbxError } from "../errors.js";
import { installAdvice } from "./install-advice.js";
import { runProgram } from "./run-program.js";

interface Python {
  readonly program: string;
  /** Such as "3.11". */
  readonly version: string;
}

/** The minor versions that the pinned packages have wheels for. */
const OLDEST = 11;
const NEWEST = 14;

const PROBE = [
  "import importlib.util, sys",
  "print('%d.%d' % sys.version_info[:2])",
  "print(all(importlib.util.find_spec(name) for name in ('venv', 'ensurepip')))",
].join("\n");

/** A Python that can make virtual environments: `GBX_PYTHON`, else the first on `PATH` that will do. */
export async function findPython(newest = NEWEST): Promise<Python> {
  const { GBX_PYTHON } = process.env;
  const versioned = Array.from({ length: newest - OLDEST + 1 }, (_, i) => `python3.${newest - i}`);
  const unfit: string[] = [];
  let withoutVenv: Python | undefined;
  for (const program of GBX_PYTHON ? [GBX_PYTHON] : ["python3", ...versioned, "python", "py"]) {
    const { stdout } = await runProgram(program, ["-I", "-c", PROBE]);
    const [version, hasVenv] = stdout.split(/\r?\n/);
    if (!/^3\.\d+$/.test(version)) continue;
    const minor = Number(version.slice(2));
    if (minor < OLDEST || minor > newest) unfit.push(`${program} is ${version}`);
    else if (hasVenv === "True") return { program, version };
    else withoutVenv ??= { program, version };
  }
  if (withoutVenv) {
    throw new GbxError(
      `${withoutVenv.program} cannot make a virtual environment: its venv or ensurepip module is missing.\n` +
        installAdvice("venv", undefined, withoutVenv.version),
    );
  }
  const found = unfit[0] ?? (GBX_PYTHON ? `GBX_PYTHON (${GBX_PYTHON}) is not one` : "none was found");
  throw new GbxError(
    `Installing Spark or GDAL needs Python 3.${OLDEST} to 3.${newest}, but ${found}.\n` +
      `${installAdvice("python")}\nIf you have one, set GBX_PYTHON to its executable.`,
  );
}
