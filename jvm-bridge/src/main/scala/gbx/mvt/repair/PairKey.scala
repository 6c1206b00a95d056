package gbx.mvt.repair

/** Two integers as one number that orders pairs by x and then by y. */
private[repair] object PairKey {
  def apply(x: Int, y: Int): Long = (x.toLong << 32) + (y.toLong - Int.MinValue)

  def x(key: Long): Int = (key >> 32).toInt

  def y(key: Long): Int = key.toInt + Int.MinValue
}
