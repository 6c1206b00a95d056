package gbx.stages

import gbx.InputError
import gbx.output.Workspace
import gbx.pmtiles.read.Archives
import gbx.pmtiles.{ShardWriter, Sharding, TileId}
import gbx.stages.Stages.{binary, whole}

private object ShardStages {
  val kernels: Map[String, StageKernel] = Map(
    "list_archives" -> StageKernel(list),
    "read_label" -> StageKernel(label),
    "read_archives" -> StageKernel(read),
    "address_shards" -> StageKernel(address),
    "write_shards" -> StageKernel(write)
  )

  private def list(partition: Partition): Unit = {
    import partition.settings
    val archives = new Archives(partition.hadoop)
    partition.emitJson(
      archives.plan(
        partition.texts("paths"),
        settings("tilesPerPartition").num.toLong,
        partition.texts("rasterEndings")
      )
    )
  }

  private def label(partition: Partition): Unit =
    partition.emitJson(new Archives(partition.hadoop).label(partition.settings("path").str))

  private def read(partition: Partition): Unit = {
    import partition.settings
    val archives = new Archives(partition.hadoop)
    for (number <- partition.numbers) archives.readSplit(settings, number.toInt, settings("payloads").bool) {
      (id, bytes) =>
        val address = TileId.address(id)
        partition.emit(address.z, address.x, address.y, bytes.orNull)
    }
  }

  private def address(partition: Partition): Unit = InputError.within("pmtiles_gbx") {
    val split =
      partition.settings("split").arr.map(top => TileId(top(0).num.toLong, top(1).num.toLong, top(2).num.toLong))
    val sharding = new Sharding(partition.settings("shardZoom").num.toInt, split.toSet)
    ArchiveStages.eachTile(partition)((id, bytes) => partition.emit(sharding.shardOf(id), id, bytes))
  }

  private def write(partition: Partition): Unit = Workspace.in(partition.settings, partition.hadoop) { workspace =>
    val rows = partition.input.buffered
    while (rows.hasNext) InputError.within("pmtiles_gbx") {
      val shard = whole(rows.head(0))
      val tiles =
        Iterator.unfold(())(_ => rows.headOption.filter(row => whole(row(0)) == shard).map(_ => (rows.next(), ())))
      val payloads = tiles.map(row => (whole(row(1)), binary(row(2))))
      partition.emitJson(ShardWriter(shard, payloads, workspace, partition.settings))
    }
  }
}
