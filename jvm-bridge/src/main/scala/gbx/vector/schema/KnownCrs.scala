package gbx.vector.schema

import scala.util.Using

import gbx.InputError
import gbx.gdal.{Gdal, SpatialReference}
import gbx.text.Spelling

/** What the `_srid` and `_srid_proj` columns say, as GDAL has it. */
private[vector] object KnownCrs {

  /** GeoPackage's two ways of saying that there is none. */
  private val Undefined = "(?i)Undefined (?:geographic |Cartesian )?SRS".r

  /** Without a code the text is WKT, since PROJ.4 text would lose the datum. */
  def fromGdal(reference: SpatialReference): Crs =
    if (Undefined.matches(reference.name)) Crs.Undeclared
    else {
      reference.code.map(_.split(':')(1)).fold(Crs("0", reference.wkt("WKT2_2019"))) { srid =>
        Crs.known(srid).getOrElse(Crs(srid, reference.proj4))
      }
    }

  /** Improves on what was worked out without GDAL. `text` is what the file says. */
  def lookedUp(rough: Crs, text: String): Crs =
    if (rough.isSettled) rough
    else if (!Gdal.isInstalled) rough.copy(lacksGdal = true)
    else {
      try {
        val crs = Using.resource(SpatialReference.parse(text))(fromGdal)
        if (crs.srid == "0") Crs(rough.srid, Spelling.trim(text)) else crs
      } catch { case _: InputError => rough }
    }
}
