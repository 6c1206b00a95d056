package gbx.raster

import scala.util.Using

import gbx.InputError
import gbx.gdal.Reports
import gbx.raster.CApi.c

object Encode {

  /** A value in Spark or Arrow holds less than 2 GiB. */
  final val MaxTileBytes = (1.8 * (1 << 30)).toLong

  /** To be called before anything of that size is made. */
  def checkFitsRow(name: String, bytes: Double): Unit = if (bytes > MaxTileBytes) {
    throw new InputError(
      s"$name would take ${(bytes / (1 << 20)).ceil.toLong} MB, and one row holds at most 1.8 GiB. " +
        "Split it, with the reader's option sizeInMB or with gbx_rst_retile."
    )
  }

  def checkFitsRow(raster: Raster, window: Window): Unit =
    checkFitsRow(raster.name, window.pixels.toDouble * raster.pixelBytes)

  /** Such as `.tif`, or empty. */
  def extensionFor(driver: String): String = {
    val known = for {
      handle <- Option(c.GDALGetDriverByName(driver)).toSeq
      item <- Seq("DMD_EXTENSION", "DMD_EXTENSIONS")
      text <- Option(c.GDALGetMetadataItem(handle, item, null)) if text.nonEmpty
    } yield "." + text.split(' ').head
    known.headOption.getOrElse("")
  }

  /** The raster as one file. `options` are the driver's own, as `NAME=value`. */
  def apply(raster: Raster, driver: String, options: Seq[String] = Nil, isTagged: Boolean = false): Array[Byte] = {
    raster.requireBands()
    checkFitsRow(raster, raster.whole)
    val name = s"tile${extensionFor(driver)}"
    Using.resource(new MemoryFolder) { folder =>
      writeCopy(raster, driver, s"${folder.path}/$name", options, isStrict = false)
      val isCrsBeside = driver == "GTiff" && new String(folder.copyOf(s"$name.aux.xml"), "UTF-8").contains("<SRS")
      if (!isCrsBeside || isTagged) folder.copyOf(name)
      else {
        val tag = Seq("-mo", s"${Raster.CrsTag}=${raster.crs}")
        Using.resource(Programs.translate(raster, tag))(apply(_, driver, options, isTagged = true))
      }
    }
  }

  /** Unless it `isStrict`, a format of bytes clamps other numbers to them. Errors leave out the file's folder. */
  def writeCopy(raster: Raster, driver: String, path: String, options: Seq[String], isStrict: Boolean): Unit = {
    val maker =
      Option(c.GDALGetDriverByName(driver)).getOrElse(throw new InputError(s"""GDAL has no raster driver "$driver"."""))
    Reports.watched { reports =>
      val copy = c.GDALCreateCopy(maker, path, raster.handle, if (isStrict) 1 else 0, options.toArray, null, null)
      if (copy == null || c.GDALClose(copy) != 0 || reports.failure.isDefined) {
        val folder = path.take(path.lastIndexOf('/') + 1)
        val cause = MemoryFolder.withoutAddresses(reports.failure.getOrElse(Reports.NoReason)).replace(folder, "")
        throw new InputError(s"${raster.name} cannot be written as $driver ($cause).")
      }
    }
  }

  /** How every function's result is stored. Light deflating is much faster than the default, and little larger. */
  def asGeoTiff(raster: Raster): Array[Byte] =
    apply(
      raster,
      "GTiff",
      Seq("COMPRESS=DEFLATE", "ZLEVEL=2") ++ Option.when(raster.width > 512 && raster.height > 256)("TILED=YES")
    )
}
