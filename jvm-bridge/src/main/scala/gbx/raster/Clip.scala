package gbx.raster

import java.nio.{ByteBuffer, ByteOrder}

import scala.collection.mutable
import scala.util.Using

import com.sun.jna.ptr.PointerByReference
import com.sun.jna.{Library, Pointer}
import gbx.gdal.RasterGdal
import gbx.geometry.{Dimensions, VertexRuns}

object Clip {
  private trait Functions extends Library {
    def OGR_G_CreateFromWkbEx(wkb: Array[Byte], crs: Pointer, geometry: PointerByReference, bytes: Long): Int
    def OGR_G_DestroyGeometry(geometry: Pointer): Unit
    def GDALRasterizeGeometries(
        dataset: Pointer,
        bandCount: Int,
        bands: Array[Int],
        count: Int,
        geometries: Array[Pointer],
        transform: Pointer,
        transformer: Pointer,
        values: Array[Double],
        options: Array[String],
        progress: Pointer,
        data: Pointer
    ): Int
  }

  private lazy val c = RasterGdal.functions[Functions]

  /** `wkb` is sound ISO WKB in the raster's CRS. None where its box misses the raster. */
  def apply(raster: Raster, wkb: Array[Byte], allTouched: Boolean): Option[Raster] = {
    raster.requireBands()
    val transform = raster.geoTransform
    val view = ByteBuffer.wrap(wkb).order(ByteOrder.LITTLE_ENDIAN)
    val pixels = mutable.ArrayBuffer.empty[Point]
    VertexRuns.foreach(view, 0) { (start, count, dimensions, _) =>
      for (at <- Iterator.iterate(start)(_ + Dimensions.vertexBytes(dimensions)).take(count))
        pixels += transform.toPixel(view.getDouble(at), view.getDouble(at + 8))
    }
    raster.whole.over(Box.around(pixels)).map { window =>
      Encode.checkFitsRow(raster, window)
      CutOut(raster, window, covered(transform, window, wkb, allTouched))
    }
  }

  /** 1 for each pixel of a window whose centre the geometry covers, or with `allTouched` any part of it. */
  private def covered(transform: GeoTransform, window: Window, wkb: Array[Byte], allTouched: Boolean): Array[Byte] = {
    val corner = transform.toWorld(window.left.toDouble, window.top.toDouble)
    val shifted = transform.copy(upperLeftX = corner.x, upperLeftY = corner.y)
    Using.resource(Raster.create(window.width, window.height, 1, "Byte", shifted, "")) { canvas =>
      val geometry = new PointerByReference
      require(c.OGR_G_CreateFromWkbEx(wkb, null, geometry, wkb.length.toLong) == 0, "GDAL does not take sound WKB.")
      val options = Array(s"ALL_TOUCHED=${if (allTouched) "TRUE" else "FALSE"}")
      c.GDALRasterizeGeometries(
        canvas.handle,
        1,
        Array(1),
        1,
        Array(geometry.getValue),
        null,
        null,
        Array(1.0),
        options,
        null,
        null
      )
      c.OGR_G_DestroyGeometry(geometry.getValue)
      canvas.band(1).read(canvas.whole)
    }
  }
}
