package gbx.stages

import scala.util.Using

import gbx.InputError
import gbx.columns.Value
import gbx.pmtiles.{Declared, Packer, PayloadRows, TileId, TileJoiner}
import gbx.stages.Stages.{binary, whole}

private object ArchiveStages {
  val kernels: Map[String, StageKernel] = Map(
    "address_tiles" -> StageKernel(address),
    "merge_tiles" -> StageKernel(merge),
    "commit_archive" -> StageKernel(commit)
  )

  def address(partition: Partition): Unit = InputError.within("pmtiles") {
    val rows = new PayloadRows(partition.emitShuffled)
    eachTile(partition)(rows.add)
    rows.flush()
  }

  /** From rows of `z`, `x`, `y` and `bytes`, passing over those with no bytes. */
  def eachTile(partition: Partition)(take: (Long, Array[Byte]) => Unit): Unit = partition.input.foreach {
    case Array(_, _, _, Value.Null | Value.Binary(Array())) => ()
    case Array(Value.Whole(z), Value.Whole(x), Value.Whole(y), bytes) => take(TileId(z, x, y), binary(bytes))
    case _ => throw new InputError("a tile has bytes, but its z, x or y is NULL.")
  }

  def merge(partition: Partition): Unit = Finishing(partition) { finishing =>
    val packer = new Packer(finishing.send)
    val joiner = new TileJoiner(Declared.in(partition.settings), packer.add)
    InputError.within("pmtiles") {
      finishing.eachRow((tile, row) => PayloadRows.eachPayload(row)(joiner.add(tile, _)))
      joiner.flush()
    }
    packer.flush()
    "vectorLayers" -> joiner.survey.toJson
  }

  def commit(partition: Partition): Unit = Using.resource(new ArchiveCommit(partition.settings, partition.hadoop)) {
    archive =>
      for (row <- partition.input) archive.add(whole(row(0)), binary(row(1)))
      partition.emitJson(archive.finish())
  }
}
