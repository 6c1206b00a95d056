package gbx.stages

import gbx.columns.Value
import gbx.output.Workspace
import gbx.pmtiles.Blocks
import org.apache.hadoop.conf.Configuration

/** What a stage is given to turn one partition into another. The catalogue says what its columns are. */
final class Partition(
    val settings: ujson.Value,
    val input: Iterator[Array[Value]],
    send: Array[Any] => Unit,
    files: => Configuration
) {

  /** With the job's store options. It is made on first use. */
  def hadoop: Configuration = files

  /** A setting that is a list of texts. */
  def texts(name: String): Seq[String] = settings(name).arr.toSeq.map(_.str)

  /** The first column's numbers, by which a task is told its files or splits. */
  def numbers: Iterator[Long] = input.map(row => Stages.whole(row(0)))

  def emit(values: Any*): Unit = send(values.toArray)

  /** Makes a row of one value. */
  def emitJson(value: ujson.Value): Unit = emit(ujson.write(value))

  def emitShuffled(tile: Long, data: Array[Byte]): Unit = emit(Blocks.of(tile), tile, data)
}

final case class StageKernel(run: Partition => Unit)

object StageKernel {

  /** A stage that takes no rows and gives one value as JSON. */
  def answering(answer: ujson.Value => ujson.Value): StageKernel =
    StageKernel(partition => partition.emitJson(answer(partition.settings)))

  /** The same, for one that makes files in the scratch. */
  def working(answer: (ujson.Value, Workspace) => ujson.Value): StageKernel =
    reaching((settings, hadoop) => Workspace.in(settings, hadoop())(answer(settings, _)))

  /** The same, for one that may need Hadoop's configuration. */
  def reaching(answer: (ujson.Value, () => Configuration) => ujson.Value): StageKernel =
    StageKernel(partition => partition.emitJson(answer(partition.settings, () => partition.hadoop)))
}
