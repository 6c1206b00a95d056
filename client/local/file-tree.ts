import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** The files that a file or folder within `root` stands for, in a fixed order and with `/` in their paths. */
export function filesOf(root: string, member: string): string[] {
  if (statSync(join(root, member)).isFile()) return [member];
  return readdirSync(join(root, member))
    .sort()
    .flatMap((name) => filesOf(root, `${member}/${name}`));
}
