package gbx.geometry

import gbx.InputError
import gbx.columns.Value

object Geometry {

  /** Reads WKB, EWKB, WKT, EWKT or Spark's GEOMETRY, which arrives as a struct of `srid` and `wkb`. */
  def read(value: Value, into: Parts): Parts = {
    value match {
      case Value.Binary(wkb) => Wkb.read(wkb, 0, wkb.length, into)
      case text: Value.Text => Wkt.read(text.string, into)
      case struct: Value.Struct if struct.get("wkb").exists(_.isInstanceOf[Value.Binary]) =>
        struct.get("wkb").foreach(read(_, into))
        into.srid = struct.get("srid").collect { case Value.Whole(srid) => srid.toInt }.getOrElse(0)
      case other => throw new InputError(s"expected a geometry as WKB, WKT or GEOMETRY, not ${other.description}.")
    }
    into
  }
}
