package gbx.raster

import gbx.InputError

/** Ways of dividing a raster. Windows start at the top left, go row by row, and are cut short at the far edges. */
object Windows {
  private final val StripPixels = 1 << 18

  /** `overlap` is a percentage of the size. */
  def apply(whole: Window, width: Long, height: Long, overlap: Long = 0): Iterator[Window] = {
    if (width < 1 || height < 1)
      throw new InputError(s"tile_width and tile_height must be at least 1, but are $width and $height.")
    if (overlap < 0 || overlap >= 100) throw new InputError(s"overlap is a percentage from 0 to 99, not $overlap.")
    def spans(extent: Int, size: Long) = {
      val step = (size - (size.toDouble * overlap / 100).ceil).max(1).min(extent.toDouble).toInt
      Iterator.range(0, extent, step).map(start => start -> size.min(extent.toLong - start).toInt)
    }
    for ((top, down) <- spans(whole.height, height); (left, across) <- spans(whole.width, width))
      yield Window(left, top, across, down)
  }

  /** Some whole rows at a time: the fewest that have `StripPixels`. */
  def strips(whole: Window): Iterator[Window] =
    apply(whole, whole.width.toLong, -Math.floorDiv(-StripPixels, whole.width).toLong)

  /** Halves both sides until a window's pixels take no more than `megabytes`. With 0 or less there is one window. */
  def ofSize(whole: Window, pixelBytes: Int, megabytes: Double): Iterator[Window] = {
    val sizes = Iterator.iterate(1.0)(_ * 2).map(parts => ((whole.width / parts).ceil, (whole.height / parts).ceil))
    val (width, height) = sizes
      .dropWhile { case (across, down) =>
        megabytes > 0 && across * down > 1 && across * down * pixelBytes > megabytes * (1 << 20)
      }
      .next()
    apply(whole, width.toLong, height.toLong)
  }
}
