/** A failure whose message is meant for the user as it stands. Every error this package throws on purpose is one. */
export class GbxError extends Error {
  override name = "GbxError";
}

/** A file is in the way of a write, and the save mode does not allow replacing it. */
export class OutputExistsError extends GbxError {
  override name = "OutputExistsError";

  constructor(
    readonly path: string,
    isAppend: boolean,
  ) {
    const cause = isAppend ? ", and a single file cannot be appended to" : "";
    super(`${path} already exists${cause}. To replace it, use the mode "overwrite".`);
  }
}

/** Tells the user, on standard error and through `process.on("warning")`, of something that did not stop the work. */
export const warn = (message: string): void => process.emitWarning(message, "GbxWarning");
