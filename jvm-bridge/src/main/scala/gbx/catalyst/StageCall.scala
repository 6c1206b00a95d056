package gbx.catalyst

import scala.collection.mutable
import scala.util.Using

import gbx.catalogue.Catalogue
import gbx.columns.Value
import gbx.stages.{Partition, Stages}
import gbx.stores.{HadoopSettings, StoreView}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.catalyst.expressions.{Expression, Generator}
import org.apache.spark.sql.types.StructType

/** A stage as a generator: it takes a partition's rows one by one, and gives the last of its output at the end. */
final case class StageCall(
    stage: String,
    settings: String,
    hadoop: HadoopSettings,
    children: Seq[Expression]
) extends Expression
    with Generator
    with CodegenFallback {
  @transient private lazy val arguments = Inputs.evaluator(children)
  @transient private lazy val result = Results.row(Catalogue.stages(stage))
  @transient private lazy val batch = mutable.ArrayBuffer.empty[Array[Value]]
  @transient private var batchBytes = 0L
  @transient private lazy val run = new StageThread((input, send) =>
    Using.resource(new StoreView(hadoop.configuration))(_.active {
      Stages.byName(stage).run(new Partition(ujson.read(settings), input, send, hadoop.configuration))
    })
  )

  override def prettyName: String = stage
  override def stateful: Boolean = true
  override def elementSchema: StructType = Results.schema(Catalogue.stages(stage))

  override def eval(input: InternalRow): IterableOnce[InternalRow] = {
    val row = arguments(input)
    batch += row
    row.foreach(batchBytes += roughSize(_))
    if (batchBytes < StageThread.BatchBytes) Nil else feed()
  }

  override def terminate(): IterableOnce[InternalRow] = feed() ++ run.finish().map(result)

  override protected def withNewChildrenInternal(added: IndexedSeq[Expression]): Expression = copy(children = added)

  private def feed(): Iterator[InternalRow] = {
    val rows = batch.toVector
    batch.clear()
    batchBytes = 0
    run.feed(rows).map(result)
  }

  private def roughSize(value: Value): Long = value match {
    case Value.Binary(bytes) => 32L + bytes.length
    case Value.Text(utf8) => 32L + utf8.length
    case Value.Struct(_, values) => values.iterator.map(roughSize).sum
    case Value.Items(items) => items.iterator.map(roughSize).sum
    case Value.Dictionary(entries) => entries.iterator.map { case (key, item) => roughSize(key) + roughSize(item) }.sum
    case _ => 24
  }
}
