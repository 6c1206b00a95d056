package gbx.vector

import java.nio.file.Files
import java.nio.file.attribute.FileTime
import java.util.Locale

import gbx.InputError
import gbx.columns.ColumnType._

class VectorSourceSuite extends Reading {
  folder.test("each type is held as ColumnType documents") { root =>
    val properties = """{"b":true,"i":1,"l":9007199254740993,"f":2.0,"d":"1970-01-03","t":"1970-01-01T00:00:01Z",""" +
      """"s":"é","a":[1,2]}"""
    val planned = plan("geojson", write(root.resolve("a.json"), feature(properties)))
    val attributes = planned.fields.dropRight(3)
    assertEquals(
      attributes.map(_.columnType),
      Vector(Bool, Int32, Int64, Float64, Date, Timestamp, Text, ListOf(Int32))
    )
    val row = rows(planned, attributes.map(_.name): _*).head
    val expected = Seq[Any](true, 1, 9007199254740993L, 2.0, 2, 1000000L, "é", Seq(1, 2))
    assertEquals(row, expected)
    assertEquals(row.init.map(_.getClass.getName), expected.init.map(_.getClass.getName))
  }

  folder.test("any columns can be read in any order, or none") { root =>
    val features =
      (0 until 5000).map(n => feature(s"""{"n":$n,"s":"$n"}""", s"""{"type":"Point","coordinates":[$n,1]}"""))
    val planned = plan("geojsonl", write(root.resolve("a.jsonl"), features.mkString))
    assert(planned.splits.sizeIs > 1)
    assertEquals(rows(planned, "geom_0", "n"), (0 until 5000).map(n => Seq[Any](s"POINT ($n 1)", n)))
    assertEquals(rows(planned), Seq.fill(5000)(Seq.empty))
  }

  folder.test("a file that is touched gets other probes, and fails an old plan") { root =>
    val file = write(root.resolve("a.json"), feature("{}"))
    def probes = VectorSource.listProbes("geojson", Seq(file), options, hadoop)
    val (before, planned) = (probes, plan("geojson", file))
    assertEquals(probes, before)
    Files.setLastModifiedTime(root.resolve("a.json"), FileTime.fromMillis(0))
    assertNotEquals(probes, before)
    interceptMessage[InputError](s"$file: the file changed while it was being read. Load it again.")(rows(planned))
  }

  folder.test("names that mean something in a URI stay literal, and messages have no file: prefix") { root =>
    val file = write(root.resolve("a:b #1 [x]!/c:d%20?.json"), feature("""{"n":1}"""))
    for (path <- Seq(file, s"file:$file", s"file://$root", s"$root/a:b #1 [x]!/c*.{json,txt}"))
      assertEquals(rows(plan("geojson", path), "n"), Seq(Seq(1)), path)
    interceptMessage[InputError](s"$root/a#b: no such file or folder. The path must exist where Spark runs.") {
      plan("geojson", s"file:$root/a#b")
    }
  }

  folder.test("case is ignored alike in a Turkish locale") { root =>
    val file = write(root.resolve("a.json"), feature("""{"I":1,"i":2}""", """{"type":"POINT","coordinates":[1.5,2]}"""))
    val locale = Locale.getDefault
    Locale.setDefault(Locale.forLanguageTag("tr"))
    try assertEquals(rows(plan("geojson", file), "I", "i_1", "geom_0"), Seq(Seq[Any](1, 2, "POINT (1.5 2)")))
    finally Locale.setDefault(locale)
  }

  folder.test("a long crs name does not overflow the stack of the JDK's regular expressions") { root =>
    val name = s"""LOCAL_CS["${"x" * 60000}"]"""
    val file = write(root.resolve("a.json"), s"""{"crs":${ujson.Str(name)},"features":[${feature("{}")}]}""")
    assertEquals(rows(plan("geojson", file), "geom_0_srid", "geom_0_srid_proj"), Seq(Seq("0", name)))
  }
}
