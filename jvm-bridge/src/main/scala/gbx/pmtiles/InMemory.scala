package gbx.pmtiles

import gbx.InputError

object InMemory {
  final case class TileRow(bytes: Array[Byte], z: Long, x: Long, y: Long, metadata: String)

  private final val MaxPayloadBytes = 100 << 20

  /** An archive of tiles in any order, if there are any. Of differing metadata, the text that sorts first is used. */
  def archive(rows: Iterator[TileRow]): Option[Array[Byte]] = {
    var total = 0L
    var metadata = Option.empty[String]
    val addressed = rows.map { row =>
      val id = TileId(row.z, row.x, row.y)
      total += row.bytes.length
      if (total > MaxPayloadBytes) {
        throw new InputError(
          s"a group's tiles pass ${MaxPayloadBytes >> 20} MiB. Write them with the pmtiles format, which has no such limit."
        )
      }
      if (metadata.forall(row.metadata < _) && !Set("", "{}")(row.metadata.trim)) metadata = Some(row.metadata)
      id -> row.bytes
    }
    val tiles = addressed.filter(_._2.nonEmpty).toVector.sortBy(_._1)

    Option.when(tiles.nonEmpty) {
      val sink = new MemorySink
      val archive = new DescribedArchive(sink, Declared())
      val joiner = new TileJoiner(Declared(), archive.add)
      for ((id, bytes) <- tiles) joiner.add(id, bytes)
      joiner.flush()
      archive.finish(metadata.getOrElse("{}"), joiner.survey.toJson, None)
      sink.bytes
    }
  }
}
