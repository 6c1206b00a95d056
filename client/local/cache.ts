import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The per-user folder for everything that this package installs or runs. It may not exist yet. */
export function cacheDir(platform = process.platform): string {
  const { GBX_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (GBX_CACHE_DIR) return resolve(GBX_CACHE_DIR);
  if (platform === "darwin") return join(homedir(), "Library", "Caches", "gbx-connect");
  if (platform === "win32") return join(LOCALAPPDATA || join(homedir(), "AppData", "Local"), "gbx-connect");
  return resolve(XDG_CACHE_HOME || join(homedir(), ".cache"), "gbx-connect");
}
