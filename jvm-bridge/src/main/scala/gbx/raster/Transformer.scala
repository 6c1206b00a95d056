package gbx.raster

import com.sun.jna.ptr.IntByReference
import com.sun.jna.{Library, Pointer}
import gbx.gdal.{RasterGdal, Reports}

/** A north-up grid of pixels in the target CRS. */
private final case class WarpGrid(box: Box, width: Int, height: Int)

/** GDAL's way between a raster's pixels and another CRS. */
private final class Transformer(raster: Raster, handle: Pointer) {
  import Transformer._

  /** Changes columns and rows in place, and says whether every point has a place. */
  def toTarget(xs: Array[Double], ys: Array[Double]): Boolean = move(ToTarget, xs, ys)

  /** The other way. */
  def toPixels(xs: Array[Double], ys: Array[Double]): Boolean = move(ToPixels, xs, ys)

  /** Of square pixels, about as many along its diagonal as the raster has. */
  def suggestedGrid: Option[WarpGrid] = {
    val (numbers, width, height) = (new Array[Double](6), new IntByReference, new IntByReference)
    val transform = RasterGdal.addressOf("GDALGenImgProjTransform")
    val status = c.GDALSuggestedWarpOutput(raster.handle, transform, handle, numbers, width, height)
    Option.when(status == 0 && width.getValue > 0 && height.getValue > 0) {
      WarpGrid(GeoTransform.of(numbers).extent(width.getValue, height.getValue), width.getValue, height.getValue)
    }
  }

  private def move(direction: Int, xs: Array[Double], ys: Array[Double]): Boolean = {
    val placed = new Array[Int](xs.length)
    c.GDALGenImgProjTransform(handle, direction, xs.length, xs, ys, new Array[Double](xs.length), placed)
    placed.indices.forall(i => placed(i) != 0 && xs(i).isFinite && ys(i).isFinite)
  }
}

private object Transformer {
  private trait Functions extends Library {
    def GDALCreateGenImgProjTransformer2(source: Pointer, target: Pointer, options: Array[String]): Pointer
    def GDALDestroyGenImgProjTransformer(transformer: Pointer): Unit
    def GDALGenImgProjTransform(
        transformer: Pointer,
        direction: Int,
        count: Int,
        xs: Array[Double],
        ys: Array[Double],
        zs: Array[Double],
        placed: Array[Int]
    ): Int
    def GDALSuggestedWarpOutput(
        source: Pointer,
        transform: Pointer,
        transformer: Pointer,
        numbers: Array[Double],
        width: IntByReference,
        height: IntByReference
    ): Int
  }

  private lazy val c = RasterGdal.functions[Functions]
  private final val ToTarget = 0
  private final val ToPixels = 1

  /** `from` is the raster's CRS. None where no way is known. */
  def using[A](raster: Raster, from: String, to: String)(work: Transformer => A): Option[A] = Reports.watched { _ =>
    val options = Array(s"SRC_SRS=$from", s"DST_SRS=$to")
    Option(c.GDALCreateGenImgProjTransformer2(raster.handle, null, options)).map { handle =>
      try work(new Transformer(raster, handle))
      finally c.GDALDestroyGenImgProjTransformer(handle)
    }
  }
}
