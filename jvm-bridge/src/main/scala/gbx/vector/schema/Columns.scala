package gbx.vector.schema

import scala.collection.mutable

import gbx.InputError
import gbx.columns.{ColumnType, Field}
import gbx.vector.Limits
import gbx.vector.text.Spelling

object Columns {
  val Geometry = "geom_0"
  val Srid = "geom_0_srid"
  val Proj = "geom_0_srid_proj"
  val OfGeometry: Set[String] = Set(Geometry, Srid, Proj)

  /** One schema for many files. Attributes are matched by exact name, and come in the order of first appearance. */
  def merge(found: Seq[FoundAttribute], asWKB: Boolean): (Vector[Field], Renames) = {
    val kinds = found.groupMapReduce(_.attribute)(_.kinds)(_ | _)
    if (kinds.size > Limits.Columns) {
      throw new InputError(
        s"The input has more than ${Limits.Columns} columns in all, which is the limit. Read fewer files."
      )
    }
    val attributes = found.map(_.attribute).distinct.toVector.sortBy(!_.isFeatureId)
    val named = uniqueNames(attributes).zip(attributes)
    val fields = named.map { case (name, attribute) => Field(name, ValueKinds.typeFor(kinds(attribute))) } ++ Vector(
      Field(Geometry, if (asWKB) ColumnType.Binary else ColumnType.Text),
      Field(Srid, ColumnType.Text),
      Field(Proj, ColumnType.Text)
    )
    (fields, Renames(named.filter { case (name, attribute) => attribute != Attribute(name) }.toMap))
  }

  /** Spark ignores case in names. Every attribute that can keep its name does so before any new name is made. */
  private def uniqueNames(attributes: Vector[Attribute]): Vector[String] = {
    val taken = mutable.Set.from(OfGeometry)
    def claim(name: String) = taken.add(Spelling.lower(name))
    val kept = attributes.map { case Attribute(name, repeat) => repeat == 0 && name.nonEmpty && claim(name) }
    attributes.map(_.name).zipWithIndex.map {
      case (name, position) if kept(position) => name
      case (name, position) =>
        val stem = if (name.isEmpty) s"field_$position" else name
        (Iterator(stem) ++ Iterator.from(1).map(suffix => s"${stem}_$suffix")).filter(claim).next()
    }
  }
}
