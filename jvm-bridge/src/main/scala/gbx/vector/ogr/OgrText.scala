package gbx.vector.ogr

import java.nio.charset.StandardCharsets.UTF_8

import gbx.InputError
import gbx.text.{Encoding, TextDecoder, Utf8}
import gbx.vector.VectorOptions

/** Text from GDAL, which hands on whatever bytes a table or a database holds. */
private final class OgrText(options: VectorOptions) {
  private val decoder = options.namedEncoding.map(label => new TextDecoder(Encoding.fromOption(label)))

  def decoded(bytes: Array[Byte]): String = decoder.fold(new String(checked(bytes), UTF_8)) { text =>
    text.write(bytes) + text.end()
  }

  /** As a column of text holds it. */
  def value(bytes: Array[Byte]): Any = if (decoder.isEmpty) checked(bytes) else decoded(bytes)

  private def checked(bytes: Array[Byte]): Array[Byte] =
    if (Utf8.isSound(bytes)) bytes
    else throw new InputError("""its text is not UTF-8. Give the option encoding, such as "windows-1252".""")
}
