import type { Parts } from "../../../udf-runtime/geometry/parts.js";

const KIND_NAMES = ["point", "line", "shell", "hole"];

/** One string for each part, such as "line 0 0,1 1". */
export function describeParts(parts: Parts): string[] {
  return Array.from({ length: parts.count }, (_, part) => {
    const vertices: string[] = [];
    for (let i = parts.offsets[part]; i < parts.offsets[part + 1]; i++) {
      vertices.push(`${parts.xy[2 * i]} ${parts.xy[2 * i + 1]}`);
    }
    return `${KIND_NAMES[parts.kinds[part]]} ${vertices.join(",")}`;
  });
}
