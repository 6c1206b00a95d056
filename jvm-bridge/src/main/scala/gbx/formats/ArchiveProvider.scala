package gbx.formats

import java.util

import scala.jdk.CollectionConverters._

import gbx.catalogue.Catalogue
import gbx.catalyst.{Failures, Results}
import gbx.stages.ArchiveCommit
import gbx.stores.HadoopSettings
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.connector.catalog.{SupportsWrite, Table, TableCapability, TableProvider}
import org.apache.spark.sql.connector.distributions.{Distribution, Distributions}
import org.apache.spark.sql.connector.expressions.{Expressions, SortDirection, SortOrder, Transform}
import org.apache.spark.sql.connector.write._
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.util.CaseInsensitiveStringMap

/** Writes rows of packed tiles as one archive, from one task. Spark lets only one attempt of that task commit. */
final class ArchiveProvider extends TableProvider {
  override def inferSchema(options: CaseInsensitiveStringMap): StructType =
    Results.schema(Catalogue.stages("merge_tiles"))

  override def getTable(packed: StructType, partitioning: Array[Transform], options: util.Map[String, String]): Table =
    new SupportsWrite {
      override def name(): String = "pmtiles"
      override def schema(): StructType = packed
      override def capabilities(): util.Set[TableCapability] = util.Set.of(TableCapability.BATCH_WRITE)
      override def newWriteBuilder(info: LogicalWriteInfo): WriteBuilder = new WriteBuilder {
        override def build(): Write =
          new ArchiveWrite(options.get("settings"), HadoopSettings(SparkSession.active, options.asScala))
      }
    }
}

private final class ArchiveWrite(settings: String, hadoop: HadoopSettings)
    extends RequiresDistributionAndOrdering
    with BatchWrite {
  private val tile = Expressions.column("tile")

  override def requiredDistribution(): Distribution = Distributions.clustered(Array(tile))
  override def requiredNumPartitions(): Int = 1
  override def requiredOrdering(): Array[SortOrder] = Array(Expressions.sort(tile, SortDirection.ASCENDING))
  override def toBatch: BatchWrite = this
  override def createBatchWriterFactory(info: PhysicalWriteInfo): DataWriterFactory =
    new ArchiveWriterFactory(settings, hadoop)

  // The task's own commit is the whole of it.
  override def commit(messages: Array[WriterCommitMessage]): Unit = ()
  override def abort(messages: Array[WriterCommitMessage]): Unit = ()
}

private final class ArchiveWriterFactory(settings: String, hadoop: HadoopSettings) extends DataWriterFactory {
  override def createWriter(partition: Int, task: Long): DataWriter[InternalRow] = new DataWriter[InternalRow] {
    private val archive = Failures.marked(new ArchiveCommit(ujson.read(settings), hadoop.configuration))

    override def write(row: InternalRow): Unit = Failures.marked(archive.add(row.getLong(0), row.getBinary(1)))

    /** There is no message, since the driver could not load its class from a session's JAR. */
    override def commit(): WriterCommitMessage = {
      Failures.marked(archive.finishAlone())
      null
    }

    override def abort(): Unit = close()
    override def close(): Unit = {
      archive.close()
      archive.discard()
    }
  }
}
