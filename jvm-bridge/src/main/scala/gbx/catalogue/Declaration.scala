package gbx.catalogue

import gbx.columns.{ColumnType, Field}

final case class Argument(name: String, kind: String, default: Option[ujson.Value], nullable: Boolean) {
  def mayBeNull: Boolean = nullable || default.isDefined
}

/** A function. A generator `returns` what its `twin` does, an array of its rows, and in a select list is `column`. */
final case class Declaration(
    name: String,
    kind: String,
    args: Vector[Argument],
    returns: ColumnType,
    column: Option[String],
    twin: Option[String]
) {
  def yields: Vector[Field] = returns match {
    case ColumnType.ListOf(ColumnType.StructOf(fields)) => fields
    case _ => Vector.empty
  }

  def arityProblem(count: Int): Option[String] = {
    val required = args.count(_.default.isEmpty)
    val expected = if (required == args.length) s"$required" else s"$required to ${args.length}"
    Option.when(count < required || count > args.length) {
      s"takes $expected arguments (${args.map(_.name).mkString(", ")}), but was given $count."
    }
  }
}
