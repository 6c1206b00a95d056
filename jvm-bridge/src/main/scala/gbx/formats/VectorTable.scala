package gbx.formats

import java.util

import gbx.catalyst.{Failures, Results}
import gbx.columns.Field
import gbx.stores.HadoopSettings
import gbx.vector.{ReadPlan, Split, VectorOptions, VectorSource}
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.connector.catalog.{SupportsRead, TableCapability}
import org.apache.spark.sql.connector.read._
import org.apache.spark.sql.types.{MetadataBuilder, StructType}
import org.apache.spark.sql.util.CaseInsensitiveStringMap

private final class VectorTable(
    val name: String,
    spark: SparkSession,
    plan: ReadPlan,
    options: VectorOptions,
    hadoop: HadoopSettings
) extends SupportsRead {

  /** The last column's metadata tells the client what else the plan found. */
  override def schema(): StructType = {
    val note = new MetadataBuilder()
      .putLong("largestFeatureBytes", plan.largestFeatureBytes)
      .putBoolean("lacksGdal", plan.lacksGdal)
      .build()
    val last = plan.fields.last
    Results.schema(plan.fields.init).add(last.name, Results.dataType(last.columnType), true, note)
  }

  override def capabilities(): util.Set[TableCapability] = util.Set.of(TableCapability.BATCH_READ)

  override def newScanBuilder(ignored: CaseInsensitiveStringMap): ScanBuilder = new SupportsPushDownRequiredColumns {
    private var fields = plan.fields

    override def pruneColumns(required: StructType): Unit = fields =
      plan.fields.filter(field => required.fieldNames.contains(field.name))

    override def build(): Scan = new VectorScan(spark, plan.splits, fields, options, hadoop)
  }
}

private final class VectorScan(
    spark: SparkSession,
    splits: Vector[Split],
    fields: Vector[Field],
    options: VectorOptions,
    hadoop: HadoopSettings
) extends Scan
    with Batch {
  private final val TaskBytes = 64 << 20

  override def readSchema(): StructType = Results.schema(fields)

  override def toBatch: Batch = this

  /** Each task reads consecutive splits, so the rows keep the order of file and record. */
  override def planInputPartitions(): Array[InputPartition] = {
    val wanted = (splits.map(_.bytes).sum / TaskBytes).max(2L * spark.sparkContext.defaultParallelism)
    val tasks = wanted.min(splits.length.toLong)
    def boundary(task: Int) = (task.toLong * splits.length / tasks).toInt
    Array.tabulate(tasks.toInt)(task => VectorPartition(splits.slice(boundary(task), boundary(task + 1))))
  }

  override def createReaderFactory(): PartitionReaderFactory = new VectorReaderFactory(fields, options, hadoop)
}

private final case class VectorPartition(splits: Vector[Split]) extends InputPartition

private final class VectorReaderFactory(
    fields: Vector[Field],
    options: VectorOptions,
    hadoop: HadoopSettings
) extends PartitionReaderFactory {
  override def createReader(partition: InputPartition): PartitionReader[InternalRow] =
    new PartitionReader[InternalRow] {
      private val convert = Results.row(fields)
      private var open = Option.empty[AutoCloseable]
      private var row: InternalRow = InternalRow.empty
      private val rows = partition.asInstanceOf[VectorPartition].splits.iterator.flatMap { split =>
        close()
        val reader = VectorSource.readSplit(split, fields, options, hadoop.configuration)
        open = Some(reader)
        reader
      }

      override def next(): Boolean = Failures.marked {
        val hasRow = rows.hasNext
        if (hasRow) row = convert(rows.next())
        hasRow
      }

      override def get(): InternalRow = row

      override def close(): Unit = {
        open.foreach(_.close())
        open = None
      }
    }
}
