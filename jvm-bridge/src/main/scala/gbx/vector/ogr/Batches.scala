package gbx.vector.ogr

import java.nio.charset.StandardCharsets.UTF_8

import scala.annotation.tailrec

import gbx.InputError
import gbx.gdal.{ArrowColumn, FeatureStream, Reports}
import gbx.text.Spelling.lower
import gbx.vector.schema.ValueKinds
import gbx.vector.{Box, OpenFiles, SplitSize}

/** Rows `start` up to `end` of a batch. Its columns go by the layer's fields, with the geometries after them. */
private final class Batch(val ids: ArrowColumn, val columns: Map[Int, ArrowColumn], val start: Int, val end: Int)

/** The features of a range. Each batch lasts until the next, and has at least the columns that are `wanted`. */
private final class Batches(source: OgrLayer, range: OgrRange, wanted: Set[Int], box: Option[Box], files: OpenFiles) {
  import Batches._

  private val layer = files.own(source.opening.open(files.storage)).layers(source.index)
  private val end = range.count.map(range.skip + _)
  private var passed = if (range.seeks) range.skip else 0L
  private val kept = step(prepare())
  private val stream = step {
    val rows = SplitSize.dividedUp(BatchBytes, source.typicalBytes.max(1)).min(MostInBatch)
    val kinds = wanted.flatMap(source.attributes.lift).map(_.kinds)
    val hasDates = kinds(ValueKinds.Date) || kinds(ValueKinds.Timestamp)
    val opened =
      files.own(new FeatureStream(layer, rows.toInt, !hasDates && !source.opening.file.source.address.isInStore))
    if (passed > 0) layer.seek(passed)
    opened
  }

  @tailrec def next(): Option[Batch] =
    (if (range.isLast || end.exists(passed < _)) step(stream.next()) else None) match {
      case None =>
        if (stream.failed) throw damage(Reports.NoReason)
        if (end.exists(passed < _)) throw damage("it ends before its count of features does")
        None
      case Some(batch) =>
        val start = (range.skip - passed).max(0)
        val stop = end.filterNot(_ => range.isLast).fold(batch.length.toLong)(_ - passed).min(batch.length.toLong)
        passed += batch.length
        if (start >= stop) next()
        else Some(new Batch(batch.children.head, kept.zip(batch.children.tail).toMap, start.toInt, stop.toInt))
    }

  private def damage(cause: String): InputError = {
    val place = if (range.condition.isDefined) "" else s" past feature $passed"
    new InputError(source.opening.file.damaged(cause, place))
  }

  private def step[A](work: => A): A = Reports.watched { reports =>
    val result = work
    for (cause <- reports.failure.orElse(reports.warnings.find(Loss.matches))) throw damage(cause)
    result
  }

  /** Gives the fields and geometries that batches will have. */
  private def prepare(): Seq[Int] = {
    val geometries = layer.geometryFields.map(_.name)
    val names = layer.fields.map(field => new String(field.name, UTF_8)) ++
      geometries.take(1).map(_ => "OGR_GEOMETRY") ++ geometries.drop(1)
    val uses = (names :+ "OGR_STYLE").groupMapReduce(lower)(_ => 1)(_ + _)
    // GDAL finds a field by its name, so only a name that is plain and unique is sure to mean that one.
    val (ignored, others) = names.indices.partition { index =>
      !wanted(index) && names(index).matches("[ -~]+") && uses(lower(names(index))) == 1
    }
    layer.ignore(ignored.map(names))
    range.condition.foreach(layer.keepWhere)
    for (near <- box if geometries.nonEmpty) layer.keepNear(near.xmin, near.ymin, near.xmax, near.ymax)
    others
  }
}

private object Batches {
  private final val BatchBytes = 4L << 20
  private final val MostInBatch = 16384L

  /** Warnings that mean that a value was dropped or changed. A date that is blank or all zeros is rightly NULL. */
  private val Loss =
    """(?i)^(?!.*\b0000[-/]00[-/]00|.*:$)(?:Invalid (?:value|content|WKT)|Ignoring invalid|.*\b(?:truncated|incompletely)\b)""".r.unanchored
}
