package gbx.text

import java.nio.charset.StandardCharsets.US_ASCII
import java.util.HexFormat

import scala.util.Random

import gbx.bytes.ByteWriter

class TextSuite extends munit.FunSuite {
  private def decoded(label: String, hex: String) =
    TextDecoder.decode(HexFormat.of.parseHex(hex), Encoding.fromOption(label))

  private def doubles = {
    val random = new Random(1)
    Iterator.fill(50000)((random.nextDouble() - 0.5) * math.pow(10, random.between(-7, 17).toDouble))
  }

  test("the names of narrow standards mean their Windows supersets") {
    assertEquals(decoded("Shift_JIS", "8740"), "①")
    assertEquals(decoded("GB2312", "8140"), "丂")
    assertEquals(decoded("EUC-KR", "8141"), "갂")
    assertEquals(decoded("EUC-JP", "a1c1"), "\uff5e")
  }

  test("a stray first byte does not take the next character with it") {
    assertEquals(decoded("Shift_JIS", "8122"), "\ufffd\"")
    assertEquals(decoded("UTF-16BE", "d8000022"), "\ufffd\"")
  }

  test("a character may lie across two pieces") {
    val decoder = new TextDecoder(Encoding.fromOption("UTF-16BE"))
    assertEquals(HexFormat.of.parseHex("feffd83dddfc").map(byte => decoder.write(Array(byte))).mkString, "🗼")
  }

  test("decimals are read as the JDK reads them, at a tie too") {
    val ties = Iterator("9007199254740993", "4503599627370496.5", "4503599627370497.5", "2251799813685248.25")
    for (text <- ties ++ doubles.map(java.math.BigDecimal.valueOf(_).toPlainString)) {
      val cursor = new DecimalCursor
      cursor.bytes = text.getBytes(US_ASCII)
      assertEquals(cursor.readDecimal(text.length), text.toDouble, text)
    }
  }

  test("the quick way of writing a double gives the digits of the slow one") {
    val edges = (-7 to 17).map(power => s"1e$power".toDouble).flatMap(x => Seq(math.nextDown(x), x, math.nextUp(x)))
    for (value <- doubles ++ doubles.map(x => math.rint(x * 100) / 100) ++ edges) {
      val out = new ByteWriter
      ExactDecimal.write(value, out)
      assertEquals(new String(out.toArray, US_ASCII), JavaScript.number(value))
    }
  }
}
