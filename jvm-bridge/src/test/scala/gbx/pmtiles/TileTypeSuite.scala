package gbx.pmtiles

import java.nio.charset.StandardCharsets.ISO_8859_1
import java.util.HexFormat

class TileTypeSuite extends munit.FunSuite {
  private def bytes(hex: String, text: String = "") = HexFormat.of.parseHex(hex) ++ text.getBytes(ISO_8859_1)

  test("images get the specification's codes by their signatures, and all else is a vector tile") {
    val codes = Seq(
      bytes("89", "PNG\r\n") -> 2,
      bytes("ffd8ffe0") -> 3,
      bytes("", "RIFF....WEBPVP8 ") -> 4,
      bytes("00000010", "ftypavif....") -> 5,
      bytes("00000014", "ftypmif1....avif") -> 5,
      bytes("00000010", "ftypheic....avif") -> 1,
      bytes("", "RIFF....WAVE") -> 1,
      bytes("") -> 1
    )
    assertEquals(codes.map(entry => TileType.detect(entry._1)), codes.map(_._2))
  }

  test("gzip is told by its signature") {
    assertEquals(Seq("1f8b08", "1f", "1a02").map(hex => Compression.isGzip(bytes(hex))), Seq(true, false, false))
  }
}
