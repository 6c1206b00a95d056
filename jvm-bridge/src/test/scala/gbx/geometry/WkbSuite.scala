package gbx.geometry

import java.util.HexFormat

import gbx.InputError

class WkbSuite extends ReaderChecks {
  override protected def fill(hex: String): Unit = {
    val bytes = HexFormat.of.parseHex(s"ffffff${hex}ffff")
    Wkb.read(bytes, 3, bytes.length - 2, parts)
  }

  private def word(value: Int) = f"${Integer.reverseBytes(value)}%08x"
  private def doubles(values: Double*) =
    values.map(value => f"${java.lang.Long.reverseBytes(java.lang.Double.doubleToLongBits(value))}%016x").mkString
  private def header(code: Int) = "01" + word(code)
  private def vertices(xy: Double*) = word(xy.length / 2) + doubles(xy: _*)
  private def holding(code: Int, members: String*) = header(code) + word(members.length) + members.mkString

  // Written by GEOS.
  private val IsoPointZm = "01B90B0000000000000000F03F000000000000004000000000000008400000000000001040"
  private val BigEndianPointM = "00400000013FF000000000000040000000000000004008000000000000"
  private val LineZWithSrid =
    "01020000A0E610000002000000000000000000F03F00000000000000400000000000002240" +
      "000000000000084000000000000010400000000000002240"
  private val WithEmptyMembers =
    "0107000000030000000101000000000000000000F87F000000000000F87F0104000000020000000101000000000000000000F03F" +
      "0000000000000040010100000000000000000008400000000000001040010300000000000000"

  test("each member has its own byte order and dimensions") {
    val points = holding(4, BigEndianPointM, IsoPointZm, header(1) + doubles(5, 6))
    assertEquals(read(points), Seq("point 1 2", "point 1 2", "point 5 6"))
  }

  test("takes the SRID of the outermost geometry only") {
    assertEquals((read(LineZWithSrid), parts.srid), (Seq("line 1 2,3 4"), 4326))
    assertEquals((read(holding(7, LineZWithSrid)), parts.srid), (Seq("line 1 2,3 4"), 0))
  }

  test("empty members give no part") {
    assertEquals(read(WithEmptyMembers), Seq("point 1 2", "point 3 4"))
  }

  test("rings lose their closing vertex, and holes go with an empty shell") {
    val hole = vertices(1, 1, 1, 2, 2, 1, 1, 1)
    val whole = holding(3, vertices(0, 0, 4, 0, 0, 4, 0, 0), vertices(), hole)
    val polygons = holding(6, whole, holding(3, vertices(), hole), holding(3, vertices(5, 5, 6, 5, 5, 6)))
    assertEquals(read(polygons), Seq("shell 0 0,4 0,0 4", "hole 1 1,1 2,2 1", "shell 5 5,6 5,5 6"))
  }

  test("a long line outgrows the buffers") {
    val xy = Seq.tabulate(5000)(_ / 8.0)
    fill(header(2) + vertices(xy: _*))
    assertEquals(parts.xy.take(2 * parts.vertexCount).toSeq, xy)
  }

  test("collections nest 64 deep") {
    assertEquals(read((header(7) + word(1)) * 64 + holding(4, IsoPointZm)), Seq("point 1 2"))
  }

  test("every truncation is an input error") {
    for (hex <- Seq(WithEmptyMembers, LineZWithSrid); cut <- 0 until hex.length by 2) {
      intercept[InputError](fill(hex.take(cut)))
    }
  }

  refuses((header(7) + word(1)) * 65 + IsoPointZm, "more than 64 deep at byte 576")
  refuses(header(1) + doubles(1), "ends at byte 13")
  refuses(IsoPointZm + "00", "from byte 37 of 38")
  refuses(header(2) + word(-1), "counts 4294967295 vertices at byte 5, but ends at byte 9")
  refuses("fe", "has 254 in place of a byte order of 0 or 1 at byte 0")
  refuses(header(18), "unknown geometry type 18")
  refuses(holding(7, holding(1010)), "a CurvePolygon at byte 9")
  refuses(holding(6, IsoPointZm), "a Point in place of a Polygon at byte 9")
  refuses(header(1) + doubles(1, Double.NaN), "vertex at byte 5 whose x or y is NaN or infinite")
  refuses(header(2) + vertices(0, 0, Double.NaN, Double.NaN), "vertex at byte 25")
}
