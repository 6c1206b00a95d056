import { readFileSync } from "node:fs";

export type Prerequisite = "java" | "python" | "venv" | "gradle";

const COMMANDS = {
  debian: {
    java: "sudo apt install openjdk-17-jre-headless || sudo apt install openjdk-21-jre-headless",
    python: "sudo apt install python3.11-venv || sudo apt install python3-venv",
  },
  fedora: { java: "sudo dnf install java-21-openjdk-headless", python: "sudo dnf install python3.12" },
  suse: { java: "sudo zypper install java-21-openjdk-headless", python: "sudo zypper install python311" },
  arch: { java: "sudo pacman -S jre21-openjdk-headless", python: "sudo pacman -S python" },
  alpine: { java: "sudo apk add bash openjdk21-jre-headless", python: "sudo apk add python3" },
  darwin: { java: "brew install --cask temurin@21", python: "brew install python@3.12" },
  win32: { java: "winget install EclipseAdoptium.Temurin.21.JRE", python: "winget install Python.Python.3.12" },
};

export type System = keyof typeof COMMANDS;

/** The family of operating systems that shares a package manager, from the platform and `/etc/os-release`. */
export function systemFamily(platform: string = process.platform, osRelease = readOsRelease()): System | undefined {
  const ids = [...osRelease.matchAll(/^ID(?:_LIKE)?=["']?([^"'\n]*)/gm)].flatMap((match) => match[1].split(" "));
  return [platform, ...ids].find((id): id is System => Object.hasOwn(COMMANDS, id));
}

function readOsRelease(): string {
  try {
    return readFileSync("/etc/os-release", "utf8");
  } catch {
    return "";
  }
}

/** A sentence that says how to get what is missing. Debian packages `venv` apart, for each version of Python. */
export function installAdvice(missing: Prerequisite, system = systemFamily(), pythonVersion = "3"): string {
  if (missing === "gradle") return gradleAdvice(system);
  if (!system) return "Install it with your system's package manager.";
  if (missing === "venv" && system === "debian") return `Install it with: sudo apt install python${pythonVersion}-venv`;
  return `Install it with: ${COMMANDS[system][missing === "java" ? "java" : "python"]}`;
}

function gradleAdvice(system: System | undefined): string {
  if (system === "debian") return "Install it with: sudo apt install gradle default-jdk-headless";
  if (system === "darwin") return "Install it with: brew install gradle";
  return "Install it, with a JDK of Java 17 or later, as https://gradle.org/install describes.";
}
