package gbx.stages

import gbx.columns.Value
import gbx.pmtiles.Blocks
import org.apache.hadoop.conf.Configuration

/** What a stage is given to turn one partition into another. The catalogue says what its columns are. */
final class Partition(
    val settings: ujson.Value,
    val input: Iterator[Array[Value]],
    send: Array[Any] => Unit,
    files: => Configuration
) {

  /** Only for the stages in `Stages.touchingFiles`. */
  def hadoop: Configuration = files

  def emit(values: Any*): Unit = send(values.toArray)

  def emitShuffled(tile: Long, run: Int, data: Array[Byte]): Unit = emit(Blocks.of(tile), tile, run, data)

  def emitPacked(tile: Long, data: Array[Byte]): Unit = emit(tile, data)
}

/** The stages that make archives. Files are read by data sources on this tier, so it has no stages for that. */
object Stages {
  val byName: Map[String, Partition => Unit] = Map(
    "sample_features" -> TilingStages.sample,
    "cut_features" -> TilingStages.cut,
    "assemble_tiles" -> TilingStages.assemble,
    "find_target" -> ArchiveStages.findTarget,
    "address_tiles" -> ArchiveStages.address,
    "merge_tiles" -> ArchiveStages.merge,
    "commit_archive" -> ArchiveStages.commit
  )

  /** Sending Hadoop's configuration to a task is slow, so only these get it. */
  val touchingFiles: Set[String] = Set("find_target", "commit_archive")

  private[stages] def whole(value: Value): Long = value.asInstanceOf[Value.Whole].value

  private[stages] def binary(value: Value): Array[Byte] = value.asInstanceOf[Value.Binary].bytes
}
