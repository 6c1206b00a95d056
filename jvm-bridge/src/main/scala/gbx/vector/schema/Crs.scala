package gbx.vector.schema

import scala.annotation.tailrec

import gbx.text.Spelling

/** What the `_srid` and `_srid_proj` columns say, worked out without PROJ.
  *
  * @param proj
  *   starts with `+proj=longlat` for degrees from Greenwich, and is empty only where the file declares nothing
  * @param lacksGdal
  *   GDAL would know more of it, but is not installed
  */
final case class Crs(srid: String, proj: String, lacksGdal: Boolean = false) {

  /** Whether there is nothing more to know of it. */
  def isSettled: Boolean = proj.isEmpty || Crs.known(srid).isDefined
}

object Crs {

  /** An EPSG code with its PROJ.4 datum, and the names of that datum as `datumKey` spells them. */
  private final case class Geographic(code: String, datum: String, names: String*) {
    def crs: Crs = Crs(code, s"+proj=longlat $datum +no_defs")
  }

  private val Grs80 = "+ellps=GRS80"
  private val Known = Vector(
    Geographic("4326", "+datum=WGS84", "wgs1984", "wgs84", "worldgeodeticsystem1984"),
    Geographic("4979", "+datum=WGS84"),
    Geographic("4269", "+datum=NAD83", "northamerican1983", "nad83"),
    Geographic("4267", "+datum=NAD27", "northamerican1927", "nad27"),
    Geographic("4152", Grs80, "northamerican1983harn", "nad83highaccuracyreferencenetwork"),
    Geographic("4759", Grs80, "nad1983nsrs2007", "nad83nationalspatialreferencesystem2007"),
    Geographic("6318", Grs80, "nad19832011", "nad83nationalspatialreferencesystem2011"),
    Geographic("4617", Grs80, "northamerican1983csrs", "nad83canadianspatialreferencesystem"),
    Geographic("4258", Grs80, "etrs1989", "etrs89", "europeanterrestrialreferencesystem1989"),
    Geographic("4171", Grs80, "rgf1993", "reseaugeodesiquefrancais1993", "reseaugeodesiquefrancais1993v1"),
    Geographic("4619", Grs80, "sweref99"),
    Geographic("4283", Grs80, "gda1994", "gda94", "geocentricofaustralia1994"),
    Geographic("7844", Grs80, "gda2020", "geocentricofaustralia2020"),
    Geographic("4167", Grs80, "nzgd2000", "newzealandgeodetic2000"),
    Geographic("4674", Grs80, "sirgas2000", "sistemadereferenciageocentricoparalasamericas2000"),
    Geographic("4612", Grs80, "jgd2000", "japanesegeodetic2000"),
    Geographic("6668", Grs80, "jgd2011", "japanesegeodetic2011"),
    Geographic("4490", Grs80, "china2000"),
    Geographic("4148", "+ellps=WGS84", "hartebeesthoek1994", "hartebeesthoek94")
  )
  private val ByCode = Known.map(known => known.code -> known.crs).toMap

  val Wgs84: Crs = ByCode("4326")

  val Undeclared: Crs = Crs("0", "")

  def known(code: String): Option[Crs] = ByCode.get(code)

  private val OgcName = """(?i)CRS:?(84|83|27)h?\z""".r.unanchored
  private val OgcCodes = Map("84" -> "4326", "83" -> "4269", "27" -> "4267")
  private val CodedName = """(?i)(epsg|esri)(?:[:/][\d.]*[:/]|:|\.xml#|/)(\d+)(?:/[a-z0-9]*/?)?\z""".r.unanchored
  private val Wrappers = Set("COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS")
  private val GeographicKeywords = Set("GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS")

  /** From a name such as `EPSG:27700`, or its URN or URL. A name that is not understood stands as the PROJ text. */
  def fromName(name: String): Crs = name match {
    case OgcName(year) => ByCode(OgcCodes(year))
    case CodedName(authority, code) => ByCode.getOrElse(code, Crs(code, s"+init=${Spelling.lower(authority)}:$code"))
    case _ => fromPrj(name)
  }

  /** From ESRI's or OGC's well-known text, version 1 or 2. */
  def fromPrj(prj: String): Crs = {
    val text = Spelling.trim(prj)
    CrsNode.parse(text).fold(Crs("0", text)) { root =>
      val horizontal = horizontalPart(root)
      val code = codeOf(horizontal).orElse(codeOf(root))
      if (isInDegreesFromGreenwich(horizontal)) geographic(horizontal, code) else Crs(code.getOrElse("0"), text)
    }
  }

  private def geographic(node: CrsNode, code: Option[String]): Crs = {
    val datum = node.child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE")
    val key = datumKey(datum.flatMap(_.values.headOption).getOrElse(""))
    val srid = code.orElse(Known.find(_.names.contains(key)).map(_.code)).getOrElse("0")
    ByCode.getOrElse(srid, Crs(srid, s"+proj=longlat ${datum.fold("")(ellipsoidOf)}+no_defs"))
  }

  @tailrec private def horizontalPart(node: CrsNode): CrsNode =
    if (Wrappers(node.keyword) && node.children.nonEmpty) horizontalPart(node.children.head) else node

  private def codeOf(node: CrsNode): Option[String] = secondValue(node, "AUTHORITY", "ID").filter(_.matches("\\d+"))

  private def secondValue(node: CrsNode, keywords: String*): Option[String] =
    node.child(keywords: _*).flatMap(_.values.lift(1))

  private def isInDegreesFromGreenwich(node: CrsNode): Boolean = {
    val unit = (node +: node.child("AXIS").toSeq).flatMap(_.child("UNIT", "ANGLEUNIT")).headOption
    val isInDegrees = unit.flatMap(_.values.lift(1)).exists(size => (Spelling.number(size) - math.Pi / 180).abs < 1e-7)
    val isFromGreenwich = secondValue(node, "PRIMEM", "PRIMEMERIDIAN").forall(Spelling.number(_) == 0)
    // A rotated pole is written as a geographic CRS too.
    val isRotated = node.child("DERIVINGCONVERSION", "EXTENSION").isDefined
    GeographicKeywords(node.keyword) && !isRotated && isInDegrees && isFromGreenwich
  }

  private def datumKey(name: String): String = Spelling.lower(name).replaceAll("^d_|datum|ensemble|[^a-z0-9]", "")

  private def ellipsoidOf(datum: CrsNode): String = {
    def positive(index: Int) =
      datum.child("SPHEROID", "ELLIPSOID").flatMap(_.values.lift(index)).filter(Spelling.number(_) > 0)
    (positive(1), positive(2)) match {
      case (Some(radius), Some(inverseFlattening)) => s"+a=$radius +rf=$inverseFlattening "
      case (Some(radius), None) => s"+R=$radius "
      case (None, _) => ""
    }
  }
}
