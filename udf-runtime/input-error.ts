/** Bad input. Its message reaches the user without a stack; any other error is a defect and keeps its stack. */
export class InputError extends Error {
  override name = "InputError";
}

/** Names what was being worked on, such as a file or an argument, in front of an `InputError`. */
export function within(context: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${context}: ${error.message}`) : error;
}
