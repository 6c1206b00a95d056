package gbx.pmtiles

/** Tiles cross a shuffle in blocks of consecutive ids. A block is the 8 by 8 tiles under one, or zooms 0 to 2. */
object Blocks {
  final val Tiles = 64

  /** From zoom 3 on, every zoom's first id is this far short of a multiple of 64. */
  private final val Lead = 43

  def of(tile: Long): Long = (tile + Lead) >> 6

  /** A tile's place in its block. */
  def slotOf(tile: Long): Int = (tile + Lead).toInt & (Tiles - 1)
}
