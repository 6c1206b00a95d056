package gbx.mvt

import gbx.bytes.Hash
import gbx.geometry.Parts
import gbx.mvt.cut.Projection.{worldX, worldY}

/** A feature's place and size, in widths of the world. `detail` is the geometric mean of its segments' lengths, or 0.
  */
final case class Sample(hash: Double, x: Double, y: Double, detail: Double, length: Double, vertices: Int)

/** Keeps the features with the lowest hashes. */
final class Sampler(size: Int) {
  private var kept = Vector.empty[Sample]
  private var worst = Double.PositiveInfinity

  def offer(parts: Parts, hash: Int): Unit = if (Hash.fraction(hash) < worst) {
    kept :+= measure(parts, Hash.fraction(hash))
    if (kept.length >= 2 * size) {
      kept = samples
      worst = kept.last.hash
    }
  }

  def samples: Vector[Sample] = kept.sortWith(_.hash < _.hash).take(size)

  private def measure(parts: Parts, hash: Double): Sample = {
    val xy = parts.xy
    var length, logSum = 0.0
    var segments = 0
    for (part <- 0 until parts.count; at <- 2 * parts.offsets(part) + 2 until 2 * parts.offsets(part + 1) by 2) {
      val dx = worldX(xy(at)) - worldX(xy(at - 2))
      val dy = worldY(xy(at + 1)) - worldY(xy(at - 1))
      val segment = math.sqrt(dx * dx + dy * dy)
      if (segment > 0) {
        length += segment
        logSum += StrictMath.log(segment)
        segments += 1
      }
    }
    val detail = if (segments > 0) StrictMath.exp(logSum / segments) else 0.0
    Sample(hash, worldX(xy(0)), worldY(xy(1)), detail, length, parts.vertexCount)
  }
}
