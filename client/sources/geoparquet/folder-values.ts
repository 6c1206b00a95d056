import { unescape as decoded } from "node:querystring";

export type FolderValue = readonly [name: string, value: string | null];

const NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__";

/** The columns that a partitioned dataset keeps in folder names such as `country=FR`, unless every path names them. */
export function folderValues(file: string, given: readonly string[]): FolderValue[] {
  return file
    .split("/")
    .slice(0, -1)
    .flatMap((folder): FolderValue[] => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      if (name === undefined || given.every((path) => path.split("/").includes(folder))) return [];
      return [[decoded(name), value === NULL_FOLDER ? null : decoded(value)]];
    });
}
