package gbx.raster.files

import scala.util.Using
import scala.util.control.NonFatal

import gbx.InputError
import gbx.raster.{Encode, Programs, Raster, Tile}
import gbx.stores.AnyFile

/** An open file, and the tiles that the options make of it. */
private final class RasterFile(path: String, size: Long, choices: Choices, sideFiles: SideFiles) extends AutoCloseable {
  private val mayHaveSideFiles = sideFiles.mayExist(path)
  private val opened = Raster.openFile(path, path, choices.driver.toSeq)
  private var current = Option.empty[(Subdataset, Raster)]

  /** With what its side files say. */
  val raster: Raster =
    try {
      Damage.checkLength(opened, size)
      val crs = if (mayHaveSideFiles && opened.bandCount > 0 && opened.crs.isEmpty) SideFiles.crsBeside(path) else None
      crs.fold(opened)(wkt => Programs.translate(opened, Seq("-a_srs", wkt)))
    } catch {
      case NonFatal(error) =>
        opened.close()
        throw error
    }

  lazy val grids: Seq[Grid] = Layout(raster, size, choices)

  /** Counting from 0 through all its grids. */
  def tile(number: Long): Array[Any] = grids
    .zip(grids.scanLeft(0L)(_ + _.count))
    .collectFirst { case (grid, first) if number < first + grid.count => tileIn(grid, number - first) }
    .getOrElse(throw new InputError(s"$path: its side files changed while it was being read. Load it again."))

  override def close(): Unit = {
    current.foreach(_._2.close())
    if (raster ne opened) raster.close()
    opened.close()
  }

  private def tileIn(grid: Grid, number: Long): Array[Any] = {
    val from = grid.subdataset.fold(raster)(enter)
    val window = grid.window(number)
    Encode.checkFitsRow(from, window)
    if (grid.subdataset.isEmpty && window == from.whole && standsAlone) {
      Encode.checkFitsRow(from.name, size.toDouble)
      row(AnyFile.content(path), from.driver, None)
    } else {
      // Copied first, so that damage is told as a failure to read.
      val bytes = Using.resource(Programs.translate(from, Programs.windowArguments(window), "MEM"))(Encode.asGeoTiff)
      row(bytes, "GTiff", grid.subdataset)
    }
  }

  /** Whether its own bytes say all there is. A container has no other form. */
  private def standsAlone: Boolean = raster.bandCount == 0 ||
    RasterFile.SelfContained(raster.driver) && !(mayHaveSideFiles && SideFiles.leansOnOthers(raster))

  private def enter(subdataset: Subdataset): Raster = current match {
    case Some((`subdataset`, known)) => known
    case _ =>
      val fresh = subdataset.open()
      current.foreach(_._2.close())
      current = Some(subdataset -> fresh)
      fresh
  }

  private def row(bytes: Array[Byte], driver: String, subdataset: Option[Subdataset]): Array[Any] = {
    val origin = Seq("sourcePath" -> path) ++ subdataset.map("subdataset" -> _.name)
    Tile.row(None, bytes, Tile.metadataOf(driver, Encode.extensionFor(driver), bytes.length.toLong, origin))
  }
}

private object RasterFile {

  /** These open from their bytes alone. Others may go by their file's name, as SRTM does. */
  private val SelfContained =
    Set("GTiff", "netCDF", "GRIB", "HDF5", "HDF5Image", "GPKG", "PNG", "JPEG", "WEBP", "JP2OpenJPEG")
}
