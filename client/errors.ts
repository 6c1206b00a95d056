/** A failure whose message is meant for the user as it stands. Every error this package throws on purpose is one. */
export class GbxError extends Error {
  override name = "GbxError";
}
