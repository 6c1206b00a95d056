package gbx.stages

import scala.util.Using

import gbx.columns.Value
import gbx.output.Workspace
import gbx.raster.Tile
import gbx.raster.files.{ListedRaster, RasterReader, TileWriter}

private object RasterFileStages {
  val kernels: Map[String, StageKernel] = Map(
    "list_raster_files" -> StageKernel(reading(list)),
    "survey_raster_files" -> StageKernel(reading(survey)),
    "read_raster_files" -> StageKernel(reading(read)),
    "write_raster_files" -> StageKernel(write)
  )

  private def reading(work: (Partition, RasterReader) => Unit)(partition: Partition): Unit =
    Using.resource(new RasterReader(partition.settings("options")))(work(partition, _))

  private def list(partition: Partition, reader: RasterReader): Unit = {
    val files = reader.list(partition.texts("paths"), partition.hadoop)
    partition.emitJson(ujson.Arr.from(files.map(_.json)))
  }

  private def survey(partition: Partition, reader: RasterReader): Unit = for (number <- partition.numbers) {
    val listed = ListedRaster.from(partition.settings("files")(number.toInt))
    partition.emitJson(reader.survey(listed).json)
  }

  private def read(partition: Partition, reader: RasterReader): Unit = {
    val files = partition.settings("files").arr.map(ListedRaster.from).toVector
    for (row <- reader.read(files, partition.numbers, partition.settings("payloads").bool))
      partition.emit(row(0), row(1))
  }

  private def write(partition: Partition): Unit = Workspace.in(partition.settings, partition.hadoop) { workspace =>
    workspace.checkingRoom {
      for (row <- partition.input) {
        val name = Some(row(0)).collect { case text: Value.Text => text.string }
        val tile = Some(row(1)).filter(_ != Value.Null).flatMap(Tile.from)
        val written = tile.map(Using.resource(_)(TileWriter(_, name, workspace, partition.settings)))
        partition.emitJson(written.getOrElse(ujson.Null))
      }
    }
  }
}
