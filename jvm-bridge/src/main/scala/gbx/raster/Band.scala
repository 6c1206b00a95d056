package gbx.raster

import com.sun.jna.Pointer
import com.sun.jna.ptr.IntByReference
import gbx.InputError
import gbx.gdal.Reports
import gbx.raster.CApi.c

/** What marks a band's invalid pixels. */
sealed trait Validity extends Product with Serializable

object Validity {
  case object AllValid extends Validity
  case object NoData extends Validity
  case object Alpha extends Validity
  case object Mask extends Validity
}

/** Some whole rows of a band. */
final class Strip(val top: Int, val values: Array[Double])

/** A band, which lasts as long as its raster is open. `owner` is what errors call that. */
final class Band(val handle: Pointer, owner: String) {
  import Band._

  private val typeCode = c.GDALGetRasterDataType(handle)

  /** GDAL's name, such as `Byte` or `Float32`. */
  lazy val typeName: String = Option(c.GDALGetDataTypeName(typeCode)).getOrElse("Unknown")

  def isFloat: Boolean = typeName.startsWith("Float")

  def isComplex: Boolean = typeName.startsWith("C")

  def pixelBytes: Int = c.GDALGetDataTypeSizeBytes(typeCode)

  def noData: Option[Double] = {
    val isSet = new IntByReference
    val value = c.GDALGetRasterNoDataValue(handle, isSet)
    Option.when(isSet.getValue != 0)(value)
  }

  def isAlpha: Boolean = c.GDALGetRasterColorInterpretation(handle) == AlphaBand

  def hasPalette: Boolean = c.GDALGetRasterColorTable(handle) != null

  def validity: Validity = {
    val flags = c.GDALGetMaskFlags(handle)
    MaskFlags.collectFirst { case (flag, kind) if (flags & flag) != 0 => kind }.getOrElse(Validity.Mask)
  }

  /** 0 where a pixel is invalid. */
  def mask: Band = new Band(c.GDALGetMaskBand(handle), owner)

  def tags: Seq[(String, String)] = CApi.tagsOf(handle, null)

  /** The values as they are stored, row by row. */
  def stored(window: Window): Array[Double] = {
    if (isComplex) throw new InputError(s"$owner has complex numbers, which cannot be measured.")
    transfer(Read, window, new Array[Double](window.pixels.toInt), Float64)
  }

  /** The same, with NaN for each pixel that is not valid. */
  def values(window: Window): Array[Double] = {
    val all = stored(window)
    (validity, noData) match {
      case (Validity.AllValid, _) =>
      case (Validity.NoData, Some(missing)) if !isFloat =>
        for (i <- all.indices) if (all(i) == missing) all(i) = Double.NaN
      case _ =>
        // GDAL allows for the rounding of a float's nodata value.
        val marks = mask.transfer(Read, window, new Array[Byte](all.length), Bytes)
        for (i <- all.indices) if (marks(i) == 0) all(i) = Double.NaN
    }
    all
  }

  /** All its `values`, some whole rows at a time. */
  def strips(whole: Window, asStored: Boolean = false): Iterator[Strip] =
    Windows.strips(whole).map(strip => new Strip(strip.top, if (asStored) stored(strip) else values(strip)))

  /** The pixels' bytes, in the band's own type. */
  def read(window: Window): Array[Byte] =
    transfer(Read, window, new Array[Byte](window.pixels.toInt * pixelBytes), typeCode)

  def write(window: Window, pixels: Array[Byte]): Unit = transfer(Write, window, pixels, typeCode): Unit

  /** One pixel's bytes. */
  def encoded(value: Double): Array[Byte] = {
    val bytes = new Array[Byte](pixelBytes)
    c.GDALCopyWords(Array(value), Float64, 0, bytes, typeCode, 0, 1)
    bytes
  }

  private def transfer[A <: AnyRef](direction: Int, window: Window, pixels: A, of: Int): A = {
    import window.{height, left, top, width}
    val status = Reports.checked(Raster.damaged(owner, _)) { _ =>
      c.GDALRasterIO(handle, direction, left, top, width, height, pixels, width, height, of, 0, 0)
    }
    if (status == 0) pixels else throw new InputError(Raster.damaged(owner, Reports.NoReason))
  }
}

private object Band {
  private final val Read = 0
  private final val Write = 1
  private final val Bytes = 1
  private final val Float64 = 7
  private final val AlphaBand = 6
  private val MaskFlags = Seq(0x01 -> Validity.AllValid, 0x08 -> Validity.NoData, 0x04 -> Validity.Alpha)
}
