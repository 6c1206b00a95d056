package gbx.vector.schema

import scala.collection.mutable

import gbx.InputError
import gbx.columns.{ColumnType, Field}
import gbx.text.Spelling
import gbx.vector.Limits

object Columns {

  /** A geometry's column, and the two that give its CRS. */
  def ofGeometry(name: String): Vector[String] = Vector(name, s"${name}_srid", s"${name}_srid_proj")

  /** One schema for many files. Attributes are matched by exact name, and come in the order of first appearance. */
  def merge(found: Seq[FoundAttribute], geometry: Option[String], asWKB: Boolean): (Vector[Field], ColumnNames) = {
    val kinds = found.groupMapReduce(_.attribute)(_.kinds)(_ | _)
    if (kinds.size > Limits.Columns) {
      throw new InputError(
        s"The input has more than ${Limits.Columns} columns in all, which is the limit. Read fewer files."
      )
    }
    val attributes = found.map(_.attribute).distinct.toVector.sortBy(!_.isFeatureId)
    val reserved = geometry.toVector.flatMap(ofGeometry)
    val named = uniqueNames(attributes, reserved).zip(attributes)
    def fields(areFurther: Boolean) = named.collect {
      case (name, attribute) if (attribute.repeat == Attribute.FurtherGeometry) == areFurther =>
        Field(name, ValueKinds.typeFor(kinds(attribute)))
    }
    val types = Seq(if (asWKB) ColumnType.Binary else ColumnType.Text, ColumnType.Text, ColumnType.Text)
    val renamed = named.filter { case (name, attribute) => attribute != Attribute(name) }.toMap
    (fields(false) ++ reserved.lazyZip(types).map(Field) ++ fields(true), ColumnNames(geometry, renamed))
  }

  /** Spark ignores case in names. Every attribute that can keep its name does so before any new name is made. */
  private def uniqueNames(attributes: Vector[Attribute], reserved: Seq[String]): Vector[String] = {
    val taken = mutable.Set.from(reserved.map(Spelling.lower))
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
