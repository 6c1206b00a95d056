package gbx.vector

import java.io.{ByteArrayOutputStream, File, FileNotFoundException}
import java.net.URI
import java.nio.{ByteBuffer, ByteOrder}
import java.util.concurrent.atomic.AtomicInteger
import java.util.zip.{ZipEntry, ZipOutputStream}

import scala.util.Using

import gbx.InputError
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FSDataInputStream, FileStatus, FileSystem, Path, RawLocalFileSystem}

/** Serves `bucket://<name>/` from a temporary folder of that name, where no reader could find it by its path. */
class BucketFileSystem extends RawLocalFileSystem {
  val openStreams = new AtomicInteger
  private var bucket = Option.empty[URI]

  override def initialize(uri: URI, hadoop: Configuration): Unit = {
    super.initialize(uri, hadoop)
    bucket = Some(new URI("bucket", uri.getAuthority, "/", null, null))
  }

  // The constructor above asks before any field here is set.
  override def getUri: URI = Option(bucket).flatten.getOrElse(URI.create("bucket:///"))

  override def pathToFile(path: Path): File =
    new File(s"${sys.props("java.io.tmpdir")}/${getUri.getAuthority}${path.toUri.getPath}")

  override def getFileStatus(path: Path): FileStatus = {
    val file = pathToFile(path)
    if (!file.exists) throw new FileNotFoundException(path.toString)
    new FileStatus(file.length, file.isDirectory, 1, 1024, file.lastModified, path)
  }

  override def open(path: Path, bufferSize: Int): FSDataInputStream = {
    val stream = super.open(path, bufferSize)
    openStreams.incrementAndGet()
    new FSDataInputStream(stream) {
      override def close(): Unit = {
        openStreams.decrementAndGet()
        super.close()
      }
    }
  }
}

class RemoteFilesSuite extends Reading {
  hadoop.setClass("fs.bucket.impl", classOf[BucketFileSystem], classOf[FileSystem])

  private def bucketOf(root: java.nio.file.Path) = s"bucket://${root.getFileName}"

  private def openStreams(bucket: String) =
    FileSystem.get(URI.create(bucket), hadoop).asInstanceOf[BucketFileSystem].openStreams.get

  /** A .shp of the one point (3, 4). */
  private val shp = {
    val bytes = ByteBuffer.allocate(128).putInt(0, 9994).putInt(24, 64).putInt(100, 1).putInt(104, 10)
    bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(108, 1).putDouble(112, 3).putDouble(120, 4).array
  }

  folder.test("files, folders and patterns are read, with literal names") { root =>
    write(root.resolve("d/a:b #%20.json"), feature("""{"n":1}"""))
    write(root.resolve("d/deep/c.json"), feature("""{"n":2}"""))
    write(root.resolve("d/_hidden.json"), "not JSON")
    def numbers(path: String) = rows(plan("geojson", bucketOf(root) + path), "n").flatten
    assertEquals(numbers(""), Seq(1, 2))
    assertEquals(numbers("/d/a:b #%20.json"), Seq(1))
    assertEquals(numbers("/**/c.js?n"), Seq(2))
  }

  folder.test("Shapefiles are read, loose and zipped") { root =>
    val archive = new ByteArrayOutputStream
    Using.resource(new ZipOutputStream(archive)) { zip =>
      zip.putNextEntry(new ZipEntry("deep/a.shp"))
      zip.write(shp)
    }
    write(root.resolve("a.zip"), archive.toByteArray)
    write(root.resolve("b.shp"), shp)
    write(root.resolve("B.PRJ"), """PROJCS["Grid",AUTHORITY["EPSG","27700"]]""")
    val planned = plan("shapefile", bucketOf(root))
    assertEquals(rows(planned, "geom_0", "geom_0_srid"), Seq(Seq("POINT (3 4)", "0"), Seq("POINT (3 4)", "27700")))
    assertEquals(rows(planned).size, 2)
  }

  folder.test("a path with no scheme is on the default file system, and one with file: is not") { root =>
    val local = write(root.resolve("a.json"), feature("""{"n":1}"""))
    val cluster = new Configuration(hadoop)
    FileSystem.setDefaultUri(cluster, bucketOf(root))
    for (path <- Seq("/a.json", s"file:$local"))
      assertEquals(plan("geojson", path, cluster).fields.head.name, "n", path)
    interceptMessage[InputError](s"$local: no such file or folder. The path must exist where Spark runs.") {
      plan("geojson", local, cluster)
    }
  }

  folder.test("files are closed after the last row, after an error and on request") { root =>
    val bucket = bucketOf(root)
    write(root.resolve("a.json"), feature("{}") + feature("{}", """{"type":"Point","coordinates":[1]}"""))
    val planned = plan("geojson", bucket)
    assertEquals(rows(planned).size, 2)
    val error = intercept[InputError](rows(planned, "geom_0"))
    assert(error.getMessage.startsWith(s"$bucket/a.json: line 2, "), error.getMessage)
    Using.resource(VectorSource.readSplit(planned.splits.head, Nil, options, hadoop)) { _ =>
      assertEquals(openStreams(bucket), 1)
    }
    assertEquals(openStreams(bucket), 0)
  }

  test("a scheme with no file system is refused") {
    interceptMessage[InputError](
      "nowhere://a/b: nowhere: addresses are not supported. Give a path that is mounted where Spark runs."
    )(plan("geojson", "nowhere://a/b"))
  }
}
