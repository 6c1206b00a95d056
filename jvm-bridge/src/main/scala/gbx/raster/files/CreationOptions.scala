package gbx.raster.files

import java.util.Locale

import gbx.InputError
import gbx.raster.Raster

/** How a tile's metadata asks for its GeoTIFF to be stored. */
private object CreationOptions {
  val StorageKeys: Seq[String] = Seq("compression", "zlevel", "zstd_level", "blocksize")

  private val Compressions = Seq("NONE", "DEFLATE", "LZW", "ZSTD", "PACKBITS", "LERC", "JPEG", "WEBP")

  def isTiff(driver: String): Boolean = driver == "GTiff" || driver == "COG"

  /** As `NAME=value`. GDAL would only warn of a value that it does not know. */
  def apply(raster: Raster, driver: String, metadata: Map[String, String]): Seq[String] = if (!isTiff(driver)) Nil
  else {
    def refuse(key: String, expected: String) =
      throw new InputError(s"""${raster.name}: the metadata's $key must be $expected, not "${metadata(key)}".""")
    def whole(key: String, usual: Int, most: Int): Int = metadata.get(key).fold(usual) {
      case text if text.matches("\\d{1,9}") && text.toInt >= 1 && text.toInt <= most => text.toInt
      case _ => refuse(key, s"a whole number from 1 to $most")
    }
    val compression = metadata.getOrElse("compression", "DEFLATE").toUpperCase(Locale.ROOT)
    if (!Compressions.contains(compression)) refuse("compression", s"one of ${Compressions.mkString(", ")}")
    val (zlevel, zstdLevel) = (whole("zlevel", 6, 9), whole("zstd_level", 9, 22))
    val block = whole("blocksize", 512, 8192).min(raster.width).min(raster.height).max(64) / 16 * 16
    val first = raster.band(1)
    val predicts = Set("DEFLATE", "LZW")(compression) && !first.isComplex
    val own =
      if (driver == "COG") Seq(s"BLOCKSIZE=$block", s"LEVEL=${if (compression == "ZSTD") zstdLevel else zlevel}")
      else Seq("TILED=YES", s"BLOCKXSIZE=$block", s"BLOCKYSIZE=$block", s"ZLEVEL=$zlevel", s"ZSTD_LEVEL=$zstdLevel")
    val predictor = Option.when(predicts)(s"PREDICTOR=${if (first.isFloat) 3 else 2}")
    Seq(s"COMPRESS=$compression", "BIGTIFF=IF_SAFER") ++ predictor ++ own
  }
}
