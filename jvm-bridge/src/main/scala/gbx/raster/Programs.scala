package gbx.raster

import com.sun.jna.{Library, Pointer}
import gbx.InputError
import gbx.gdal.{RasterGdal, Reports}

/** GDAL's programs `gdal_translate` and `gdalwarp`, with their own arguments. Close a result before its source. */
object Programs {
  private trait Functions extends Library {
    def GDALTranslateOptionsNew(args: Array[String], forBinary: Pointer): Pointer
    def GDALTranslateOptionsFree(options: Pointer): Unit
    def GDALTranslate(path: String, source: Pointer, options: Pointer, isMisused: Pointer): Pointer
    def GDALWarpAppOptionsNew(args: Array[String], forBinary: Pointer): Pointer
    def GDALWarpAppOptionsFree(options: Pointer): Unit
    def GDALWarp(
        path: String,
        onto: Pointer,
        count: Int,
        sources: Array[Pointer],
        options: Pointer,
        isMisused: Pointer
    ): Pointer
  }

  private lazy val c = RasterGdal.functions[Functions]

  /** A view that reads from the source only when it is read, or with `MEM` a copy. */
  def translate(source: Raster, args: Seq[Any], format: String = "VRT"): Raster = made(source) {
    Option(c.GDALTranslateOptionsNew(texts(format, args), null)).map { options =>
      try c.GDALTranslate("", source.handle, options, null)
      finally c.GDALTranslateOptionsFree(options)
    }
  }

  def windowArguments(window: Window): Seq[Any] = Seq("-srcwin", window.left, window.top, window.width, window.height)

  /** A copy in memory. */
  def warp(source: Raster, args: Seq[Any]): Raster = made(source) {
    Option(c.GDALWarpAppOptionsNew(texts("MEM", args), null)).map { options =>
      try c.GDALWarp("", null, 1, Array(source.handle), options, null)
      finally c.GDALWarpAppOptionsFree(options)
    }
  }

  private def texts(format: String, args: Seq[Any]): Array[String] = ("-of" +: format +: args.map(_.toString)).toArray

  /** A warp reports each point that has no place in the other CRS, and rightly goes on. */
  private def made(source: Raster)(run: => Option[Pointer]): Raster = Reports.watched { reports =>
    source.requireBands()
    run.filter(_ != null).map(new Raster(_, source.name)).getOrElse {
      throw new InputError(Raster.damaged(source.name, reports.failure.getOrElse(Reports.NoReason)))
    }
  }
}
