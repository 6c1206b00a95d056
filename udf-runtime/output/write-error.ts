import { writeFailure } from "../../client/catalogue/write-failures.js";
import { InputError } from "../input-error.js";
import { StoreError } from "../stores/stores.js";

/** The code, such as ENOSPC, of an error from the operating system. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error ? String(error.code) : undefined;
}

export const writeError = (path: string, code: string): InputError => new InputError(writeFailure(path, code));

/** A failure of the operating system or of a store, as that of writing `path`. Any other error stays as it is. */
export function explainWrite(path: string, error: unknown): unknown {
  if (error instanceof StoreError) return new InputError(`Cannot write ${path}: ${error.words}`);
  const code = systemCode(error);
  return code === undefined ? error : writeError(path, code);
}

export async function explaining<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw explainWrite(path, error);
  }
}
