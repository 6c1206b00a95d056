package gbx.formats

import java.nio.ByteBuffer

import gbx.catalyst.Failures
import gbx.gdal.Gdal
import gbx.stores.HadoopSettings
import gbx.vector.{Findings, Probe, ReadPlan, VectorOptions, VectorSource}
import org.apache.spark.SparkConf
import org.apache.spark.serializer.JavaSerializer
import org.apache.spark.sql.SparkSession

/** Finds the columns and splits of vector files. */
private object VectorPlanner {

  /** Reading this much takes about as long as starting the tasks that could share it. */
  private final val ScanAloneBytes = 16 << 20
  private final val InspectAloneFiles = 200
  private final val Remembered = 16

  /** A Connect server analyses a frame anew for every request. A probe holds its file's size and time of change, so
    * equal probes have equal plans.
    */
  private var recent = Vector.empty[((Vector[Probe], VectorOptions, HadoopSettings), ReadPlan)]

  def plan(
      spark: SparkSession,
      format: String,
      paths: Seq[String],
      options: VectorOptions,
      hadoop: HadoopSettings
  ): ReadPlan = {
    val probes = VectorSource.listProbes(format, paths, options, hadoop.configuration)
    val key = (probes, options, hadoop)
    synchronized(recent)
      .collectFirst { case (`key`, plan) if !(plan.lacksGdal && Gdal.isInstalled) => plan }
      .getOrElse {
        val isLarge =
          probes.length > InspectAloneFiles || (probes.length > 1 && probes.map(_.scanBytes).sum > ScanAloneBytes)
        val findings =
          if (isLarge) inspectInTasks(spark, probes, options, hadoop)
          else probes.map(VectorSource.inspect(_, options, hadoop.configuration))
        val plan = VectorSource.planRead(findings, options)
        synchronized { recent = ((key -> plan) +: recent).take(Remembered) }
        plan
      }
  }

  /** The findings come back as bytes, because the thread that receives a task's result cannot load a session's classes.
    */
  private def inspectInTasks(
      spark: SparkSession,
      probes: Vector[Probe],
      options: VectorOptions,
      hadoop: HadoopSettings
  ): Seq[Findings] = {
    val context = spark.sparkContext
    context
      .parallelize(probes, probes.length.min(2 * context.defaultParallelism))
      .map(probe => serialized(Failures.marked(VectorSource.inspect(probe, options, hadoop.configuration))))
      .collect()
      .toSeq
      .map(bytes => serializer.deserialize[Findings](ByteBuffer.wrap(bytes), getClass.getClassLoader))
  }

  private def serialized(findings: Findings): Array[Byte] = {
    val buffer = serializer.serialize(findings)
    buffer.array.slice(buffer.position(), buffer.limit())
  }

  private def serializer = new JavaSerializer(new SparkConf(false)).newInstance()
}
