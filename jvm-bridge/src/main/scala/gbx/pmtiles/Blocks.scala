package gbx.pmtiles

/** Tiles cross a shuffle in blocks of consecutive ids. A block is the 8 by 8 tiles under one, or zooms 0 to 2. */
object Blocks {

  /** From zoom 3 on, every zoom's first id is 43 short of a multiple of 64. */
  def of(tile: Long): Long = (tile + 43) >> 6
}
