package gbx.geometry

class WktSuite extends ReaderChecks {
  override protected def fill(text: String): Unit = Wkt.read(text, parts)

  private def reads(text: String, expected: String*): Unit = test(s"reads ${text.trim}") {
    assertEquals(read(text), expected)
  }

  private def nested(depth: Int) = "GEOMETRYCOLLECTION(" * depth + "POINT(1 2)" + ")" * depth

  reads("\tpoint(-1.5e2 +.5 )\n", "point -150 0.5")
  reads("PointM(1. 2 NaN)", "point 1 2")
  reads("POINT zm (1 2 3 -inf)", "point 1 2")
  reads("LINESTRING (1 2 3 4, 5 6 7 8)", "line 1 2,5 6")
  reads("MULTIPOINT (1 2, (3 4), EMPTY)", "point 1 2", "point 3 4")
  reads("MULTILINESTRING (EMPTY, (0 0, 1 1, 0 0))", "line 0 0,1 1,0 0")
  reads("POLYGON ((0 0, 4 0, 0 4, 0 0), EMPTY, (1 1, 1 2, 2 1, 1 1))", "shell 0 0,4 0,0 4", "hole 1 1,1 2,2 1")
  reads("MULTIPOLYGON (((0 0, 4 0, 0 4, 0 0)), EMPTY, (EMPTY, (1 1, 1 2, 2 1, 1 1)))", "shell 0 0,4 0,0 4")
  reads("GEOMETRYCOLLECTION (POINT Z (1 2 3), GEOMETRYCOLLECTION (POINT (3 4), POINT EMPTY))", "point 1 2", "point 3 4")
  reads("POINT (NaN nan)")
  reads("polygon z empty")

  test("takes the SRID from EWKT, and forgets it for the next geometry") {
    assertEquals((read("srid=27700;POINT(1 2)"), parts.srid), (Seq("point 1 2"), 27700))
    assertEquals((read("POINT(1 2)"), parts.srid), (Seq("point 1 2"), 0))
  }

  test("collections nest 64 deep") {
    assertEquals(read(nested(64)), Seq("point 1 2"))
  }

  refuses(nested(65), "more than 64 deep at character 1217")
  refuses("", "ends at character 1, where it needs a geometry type")
  refuses("POINT (1 2", "ends at character 11, where it needs \")\"")
  refuses("POINT (1 2) x", "\"x\" at character 13, where it needs the end of the text")
  refuses("POINT Z (1 2)", "\")\" at character 13, where it needs a number")
  refuses("LINESTRING (0 0, 1 1 2 2)", "\"2\" at character 22, where it needs \",\" or \")\"")
  refuses("SRID=x;POINT (1 2)", "needs an SRID")
  refuses("x" * 25, "\"" + "x" * 24 + "...\" at character 1")
  refuses("GEOMETRYCOLLECTION (circularstringz (0 0 0, 1 1 0, 2 0 0))", "a CircularString at character 21")
  refuses("POINT (1e999 0)", "vertex at character 8 whose x or y is NaN or infinite")
  refuses("LINESTRING (0 0, NaN NaN)", "vertex at character 18")
  for (token <- Seq("0x1p4", "1d", "1f", "1e", ".", "-")) refuses(s"POINT ($token 2)", s"\"$token\" at character 8")
}
