package gbx.formats

import java.util

import scala.jdk.CollectionConverters._
import scala.util.Using

import gbx.InputError
import gbx.catalogue.Catalogue
import gbx.catalyst.{Failures, Results}
import gbx.raster.files.{ListedRaster, RasterReader}
import gbx.stores.{HadoopSettings, StoreView}
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.connector.catalog.{SupportsRead, Table, TableCapability, TableProvider}
import org.apache.spark.sql.connector.expressions.Transform
import org.apache.spark.sql.connector.read._
import org.apache.spark.sql.sources.DataSourceRegister
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.util.CaseInsensitiveStringMap
import org.slf4j.LoggerFactory

final class GdalProvider extends RasterProvider("raster")
final class GeoTiffProvider extends RasterProvider("gtiff")

/** Reads rasters for Scala and PySpark, with the kernels of the stages that the client chains. */
abstract class RasterProvider(format: String) extends TableProvider with DataSourceRegister {
  override def shortName(): String = Catalogue.formatNames(format).last

  override def inferSchema(options: CaseInsensitiveStringMap): StructType = Results.schema(RasterScan.Fields)

  override def getTable(columns: StructType, partitioning: Array[Transform], all: util.Map[String, String]): Table = {
    val paths = LoadedPaths(new CaseInsensitiveStringMap(all))
    val options = Failures.marked {
      if (paths.isEmpty || paths.contains("")) throw new InputError(s"${shortName()} needs the path of what to read.")
      ujson.Obj.from(Catalogue.options(format, "read").check(all.asScala))
    }
    val spark = SparkSession.active
    val hadoop = HadoopSettings(spark, all.asScala)
    new SupportsRead {
      private lazy val files = Failures.marked {
        Using.resource(new StoreView(hadoop.configuration))(_.active(surveyed(paths, options, hadoop)))
      }

      override def name(): String = s"${shortName()} ${paths.mkString(", ")}"
      override def schema(): StructType = Results.schema(RasterScan.Fields)
      override def capabilities(): util.Set[TableCapability] = util.Set.of(TableCapability.BATCH_READ)
      override def newScanBuilder(ignored: CaseInsensitiveStringMap): ScanBuilder =
        () => new RasterScan(files, ujson.write(options), hadoop, spark.sparkContext.defaultParallelism)
    }
  }

  private def surveyed(paths: Seq[String], options: ujson.Value, hadoop: HadoopSettings): Vector[ListedRaster] = {
    val reader = new RasterReader(options)
    val listed = reader.list(paths, hadoop.configuration)
    val files = listed.map(file => if (file.tiles.isDefined) file else reader.survey(file))
    for (damage <- files.flatMap(_.damage)) LoggerFactory.getLogger(getClass).warn(s"Skipped a file: $damage")
    files.filter(_.tiles.sum > 0)
  }
}

private final class RasterScan(files: Vector[ListedRaster], options: String, hadoop: HadoopSettings, cores: Int)
    extends Scan
    with Batch {
  private final val TaskBytes = 128 << 20

  override def readSchema(): StructType = Results.schema(RasterScan.Fields)

  override def toBatch: Batch = this

  /** Each task has a run of tiles, and only the files that those are in. */
  override def planInputPartitions(): Array[InputPartition] = {
    val firsts = files.scanLeft(0L)(_ + _.tiles.sum)
    val tasks = (files.map(_.bytes).sum / TaskBytes).toLong.max(cores.toLong).min(firsts.last)
    Array.tabulate(tasks.toInt) { task =>
      val (from, until) = (task * firsts.last / tasks, (task + 1) * firsts.last / tasks)
      val (start, end) = (firsts.search(from + 1).insertionPoint - 1, firsts.search(until).insertionPoint)
      RasterPartition(files.slice(start, end), from - firsts(start), until - firsts(start))
    }
  }

  override def createReaderFactory(): PartitionReaderFactory = new RasterReaderFactory(options, hadoop)
}

private object RasterScan {
  val Fields = Catalogue.stages("read_raster_files")
}

private final case class RasterPartition(files: Vector[ListedRaster], from: Long, until: Long) extends InputPartition

private final class RasterReaderFactory(options: String, hadoop: HadoopSettings) extends PartitionReaderFactory {
  override def createReader(partition: InputPartition): PartitionReader[InternalRow] =
    new PartitionReader[InternalRow] {
      private val run = partition.asInstanceOf[RasterPartition]
      private val stores = new StoreView(hadoop.configuration)
      private val reader = Failures.marked(new RasterReader(ujson.read(options)))
      private val numbers = Iterator.iterate(run.from)(_ + 1).takeWhile(_ < run.until)
      private val rows = reader.read(run.files, numbers, payloads = true).map(Results.row(RasterScan.Fields))
      private var row = Option.empty[InternalRow]

      override def next(): Boolean = {
        row = Failures.marked(stores.active(rows.nextOption()))
        row.isDefined
      }

      override def get(): InternalRow = row.get

      override def close(): Unit = Using.resource(stores)(_ => reader.close())
    }
}
