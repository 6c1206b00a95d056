import iconv from "iconv-lite";

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** For UTF-16, iconv-lite drops an odd last byte and can part a surrogate pair between two pieces, so Node decodes it. */
export function decoderFor(encoding: string): Decoder {
  if (!encoding.startsWith("utf-16")) return iconv.getDecoder(encoding as iconv.Encoding);
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export function decoded(bytes: Buffer, encoding: string): string {
  const decoder = decoderFor(encoding);
  return decoder.write(bytes) + (decoder.end() ?? "");
}
