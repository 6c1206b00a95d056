package gbx.raster.files

import scala.util.Using

import gbx.InputError
import gbx.catalogue.Catalogue
import gbx.raster.Listing
import gbx.stores.StoreError
import org.apache.hadoop.conf.Configuration

/** The steps of reading raster files, for one task: list them, count their tiles, and give those. */
final class RasterReader(options: ujson.Value) extends AutoCloseable {

  /** Opening this many takes less time than another job would. */
  private final val FewFiles = 64

  private val choices = new Choices(options)
  private val sideFiles = new SideFiles
  private var current = Option.empty[RasterFile]

  def list(paths: Seq[String], hadoop: Configuration): Vector[ListedRaster] = {
    val endings = if (choices.driver.contains("GTiff") && choices.filterRegex == ".*") Catalogue.geoTiffEndings else Nil
    val sources = Listing(paths, hadoop, choices.filterRegex, endings)
    sources.map { source =>
      val listed = ListedRaster(source.name, source.stamp.toString, source.size.toDouble)
      if (choices.ignoreCorruptFiles || choices.divides && sources.length > FewFiles) listed
      else if (choices.divides) counted(listed)
      else listed.copy(tiles = Some(1))
    }
  }

  def survey(listed: ListedRaster): ListedRaster = {
    val damage = if (choices.ignoreCorruptFiles) damageOf(listed.path, listed.size()) else None
    if (damage.isEmpty) counted(listed) else listed.copy(tiles = Some(0), damage = damage)
  }

  /** Rows of `source` and `tile`. `numbers` rise, and count tiles through all the files. */
  def read(files: IndexedSeq[ListedRaster], numbers: Iterator[Long], payloads: Boolean): Iterator[Array[Any]] = {
    var index = 0
    var first = 0L
    numbers.map { number =>
      while (number >= first + files(index).tiles.sum) {
        first += files(index).tiles.sum
        index += 1
        close()
      }
      val file = current.getOrElse(open(files(index)))
      current = Some(file)
      Array[Any](files(index).path, if (payloads) file.tile(number - first) else null)
    }
  }

  override def close(): Unit = {
    current.foreach(_.close())
    current = None
  }

  private def counted(listed: ListedRaster): ListedRaster = Using.resource(open(listed)) { file =>
    val decoded = file.grids.map(_.bytes).sum
    listed.copy(tiles = Some(file.grids.map(_.count).sum), bytes = if (decoded > 0) decoded else listed.bytes)
  }

  private def damageOf(path: String, size: Long): Option[String] =
    try {
      Using.resource(new RasterFile(path, size, choices, sideFiles))(file => Damage.checkPixels(file.raster))
      None
    } catch {
      // A store that fails says nothing of the file, which so must not be skipped.
      case error: StoreError => throw error
      case error: InputError => Some(error.getMessage)
    }

  private def open(listed: ListedRaster): RasterFile = {
    val size = listed.size()
    try new RasterFile(listed.path, size, choices, sideFiles)
    catch {
      case error: StoreError => throw error
      case error: InputError =>
        throw new InputError(s"${error.getMessage} To skip it, use the option filterRegex or ignoreCorruptFiles.")
    }
  }
}
