package gbx.stages

import gbx.columns.Value

/** Vector files are read by data sources on this tier, so it lacks the stages that list, plan and read them. */
object Stages {
  val byName: Map[String, StageKernel] = Seq(
    SourceStages.kernels,
    CrsStages.kernels,
    WorkerStages.kernels,
    TilingStages.kernels,
    OutputStages.kernels,
    RasterFileStages.kernels,
    ArchiveStages.kernels,
    ShardStages.kernels,
    RasterMapStages.kernels,
    VectorWriteStages.kernels,
    ParquetStages.kernels
  ).flatten.toMap

  private[stages] def whole(value: Value): Long = value.asInstanceOf[Value.Whole].value

  private[stages] def binary(value: Value): Array[Byte] = value.asInstanceOf[Value.Binary].bytes
}
