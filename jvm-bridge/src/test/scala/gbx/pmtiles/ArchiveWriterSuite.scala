package gbx.pmtiles

import scala.util.Random

import gbx.InputError

class ArchiveWriterSuite extends munit.FunSuite {
  private val Plain = ArchiveDescription(TileType.Png, Compression.None, """{"name":"é"}""")

  private def write(description: ArchiveDescription, runs: TileRun*): (ArchiveSummary, DecodedArchive) = {
    val sink = new MemorySink
    val writer = new ArchiveWriter(sink)
    runs.foreach(_.addTo(writer))
    val summary = writer.finish(description)
    assertEquals(summary.byteLength, sink.bytes.length.toLong)
    (summary, new DecodedArchive(sink.bytes))
  }

  test("the header's fields lie where the specification puts them") {
    val stated = Plain.copy(bounds = Some(Bounds(-1, -2, 3, 4.5)), center = Some(Center(1, -1, 30)))
    val (_, archive) = write(stated, TileRun(1, 2, "a"), TileRun(4, 1, "bc"), TileRun(6, 1, "a"))
    import archive.header
    assertEquals(new String(header.array.take(7)), "PMTiles")
    assertEquals(Seq(64, 72, 80, 88).map(header.getLong), Seq(3L, 4L, 3L, 2L))
    assertEquals(Seq(7, 96, 97, 98, 99, 100, 101, 118).map(header.get(_).toInt), Seq(3, 1, 2, 1, 2, 1, 2, 2))
    assertEquals(Seq(102, 106, 110, 114, 119, 123).map(header.getInt(_) / 1e7), Seq[Double](-1, -2, 3, 4.5, 1, -1))
    assertEquals(archive.metadata, Plain.metadata)
  }

  test("equal neighbours join, empty tiles are left out, and the last run starts in the highest zoom") {
    val (_, archive) = write(Plain, TileRun(0, 1, ""), TileRun(1, 2, "a"), TileRun(3, 4, "a"))
    assertEquals(archive.runs, Seq(TileRun(1, 4, "a"), TileRun(5, 2, "a")))
  }

  test("no run outgrows a signed 32-bit integer") {
    val id = TileId.first(20)
    val (summary, archive) = write(Plain, TileRun(id, 5, "a"), TileRun(id + 5, Int.MaxValue, "a"))
    assertEquals(archive.runs, Seq(TileRun(id, Int.MaxValue, "a"), TileRun(id + Int.MaxValue, 5, "a")))
    assertEquals(summary.addressedTiles, Int.MaxValue + 5L)
  }

  test("many tiles go into leaves, under a root within the first fetch, and equal ones are stored once") {
    val random = new Random(3)
    val ids = Seq.iterate(TileId.first(30), 30000)(_ + 4 + random.nextInt(1000))
    val runs = ids.map(TileRun(_, 1 + random.nextInt(3), random.nextInt(9000).toString))
    val (_, archive) = write(Plain, runs: _*)
    assertEquals(archive.runs, runs)
    assert(archive.leavesLength > 0 && archive.rootEnd <= 16384)
    assertEquals(archive.tileDataLength, runs.map(_.payload).distinct.map(_.length.toLong).sum)
  }

  test("the bounds are those of the tiles, rounded outwards") {
    // The map ends at 85.05112878 degrees.
    assertEquals(write(Plain)._1.bounds, Bounds(-180, -85.0511288, 180, 85.0511288))
    assertEquals(write(Plain, TileRun(TileId(1, 1, 0), 1, "a"))._1.bounds, Bounds(0, 0, 180, 85.0511288))
    val corner = TileRun(TileId(31, Int.MaxValue, Int.MaxValue), 1, "a")
    assertEquals(write(Plain, corner)._1.bounds, Bounds(179.9999998, -85.0511288, 180, -85.0511287))
  }

  test("stated bounds gain an area, and span the map if they cross the antimeridian") {
    def stored(bounds: Bounds) = write(Plain.copy(bounds = Some(bounds)))._1.bounds
    assertEquals(stored(Bounds(1, 2, 1, 2)), Bounds(0.9999, 1.9999, 1.0001, 2.0001))
    assertEquals(stored(Bounds(170, 0, -170, 95)), Bounds(-180, 0, 180, 90))
  }

  test("a description that the header cannot hold is refused") {
    interceptMessage[InputError](
      "The archive's zooms are 1.5 to 3. Give whole numbers from 0 to 31, the lower first."
    ) {
      write(Plain.copy(minZoom = Some(1.5), maxZoom = Some(3)))
    }
    intercept[InputError](write(Plain.copy(bounds = Some(Bounds(0, 2, 1, 1)))))
    intercept[InputError](write(Plain.copy(center = Some(Center(0, Double.NaN, 0)))))
  }

  test("ids must ascend") {
    intercept[IllegalArgumentException](write(Plain, TileRun(1, 2, "a"), TileRun(2, 1, "b")))
  }
}
