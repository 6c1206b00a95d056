package gbx.pmtiles

import gbx.output.{Disk, ScratchFile, Workspace}

/** Writes one shard's archive in the scratch, under a name that no other attempt at the task will use. */
object ShardWriter {

  /** Ids must not descend. `label` is the catalogue's `ArchiveLabel`, and the result its `WrittenShard`. */
  def apply(shard: Long, tiles: Iterator[(Long, Array[Byte])], workspace: Workspace, label: ujson.Value): ujson.Obj = {
    val file = s"${Disk.randomId()}.pmtiles"
    val sink = new FileSink(new ScratchFile(workspace.file(file)))
    try {
      val declared = Declared.in(label)
      val archive = new DescribedArchive(sink, declared)
      val joiner = new TileJoiner(declared, archive.add)
      for ((id, payload) <- tiles) joiner.add(id, payload)
      joiner.flush()
      val coverage = archive.tileCoverage
      archive.finish(label("metadata").str, joiner.survey.toJson, None)
      val top = Option.when(shard != Sharding.Overview)(TileId.address(shard))
      ujson.Obj(
        "file" -> file,
        "top" -> top.fold[ujson.Value](ujson.Null)(tile => ujson.Arr(tile.z, tile.x, tile.y)),
        "minzoom" -> coverage.minZoom,
        "maxzoom" -> coverage.maxZoom,
        "bounds" -> coverage.bounds.toJson
      )
    } finally sink.abort()
  }
}
