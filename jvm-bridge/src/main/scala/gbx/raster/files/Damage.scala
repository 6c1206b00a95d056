package gbx.raster.files

import scala.util.Using

import com.sun.jna.ptr.IntByReference
import com.sun.jna.{Library, Pointer}
import gbx.gdal.{RasterGdal, Reports}
import gbx.raster.{CApi, Description, Raster, Windows}

/** Finds damage that opening a file does not show. */
private object Damage {
  private trait Functions extends Library {
    def GDALGetBlockSize(band: Pointer, across: IntByReference, down: IntByReference): Unit
  }

  private lazy val c = RasterGdal.functions[Functions]
  private final val StripBytes = 16 << 20

  /** Whether a GeoTIFF is cut short, which its header tells with no decoding. `size` is the file's. */
  def checkLength(raster: Raster, size: Long): Unit =
    if (raster.driver == "GTiff" && endOfLastBlock(raster) > size.toDouble) throw Raster.endsEarly(raster.name)

  private def endOfLastBlock(tiff: Raster): Double = {
    val band = tiff.band(tiff.bandCount.toLong).handle
    val across, down = new IntByReference
    c.GDALGetBlockSize(band, across, down)
    val last = s"${(tiff.width - 1) / across.getValue}_${(tiff.height - 1) / down.getValue}"
    val span = Reports.watched { _ =>
      Seq("OFFSET", "SIZE").flatMap(item => Option(CApi.c.GDALGetMetadataItem(band, s"BLOCK_${item}_$last", "TIFF")))
    }
    span.map(_.toDouble).sum
  }

  /** Decodes all of it, and of its subdatasets. */
  def checkPixels(raster: Raster): Unit = {
    decode(raster)
    for (selector <- Description.selectors(raster)) Using.resource(Raster.open(selector, raster.name))(decode)
  }

  private def decode(raster: Raster): Unit = if (raster.bandCount > 0) {
    val bands = raster.bands
    val rows = (StripBytes / (raster.width.toDouble * raster.pixelBytes)).ceil.toLong
    for (window <- Windows(raster.whole, raster.width.toLong, rows); band <- bands) band.read(window)
  }
}
