package gbx.vector.shapefile

import java.nio.ByteBuffer

import scala.collection.mutable.ArrayBuilder

/** Part number `part` of a polygon, as `count` pairs of doubles from byte `at` on. */
private final class Ring(val part: Int, view: ByteBuffer, at: Int, private val count: Int) {
  import Ring._

  private var west, south = Double.PositiveInfinity
  private var east, north = Double.NegativeInfinity
  for (i <- 0 until count) {
    west = math.min(west, x(i))
    east = math.max(east, x(i))
    south = math.min(south, y(i))
    north = math.max(north, y(i))
  }

  /** Twice the area, and negative where the ring runs clockwise. */
  val signedArea: Double = {
    val sum = sumOverEdges(i => (x(i - 1) - x(0)) * (y(i) - y(0)) - (x(i) - x(0)) * (y(i - 1) - y(0)))
    if (sum.isNaN) 0 else sum
  }

  /** For each horizontal band, the edges that reach into it, by their first vertex. */
  private lazy val bands: Array[Array[Int]] = {
    val climb = sumOverEdges(i => math.abs(y(i) - y(i - 1)))
    // A ring that zigzags from top to bottom gets fewer bands, which keeps the index in proportion to the ring.
    val affordable = (count * (north - south) / climb).toInt.max(1)
    val length = ((count + EdgesPerBand - 1) / EdgesPerBand).min(MaxBands).min(affordable)
    val edges = Array.fill(length)(new ArrayBuilder.ofInt)
    for (from <- 0 until count) {
      val a = bandOf(y(from), length)
      val b = bandOf(y((from + 1) % count), length)
      for (band <- a.min(b) to a.max(b)) edges(band).addOne(from)
    }
    edges.map(_.result())
  }

  /** Rings may touch, so the first vertex, or else middle of an edge, that is not on this ring decides. */
  def contains(other: Ring): Boolean =
    other.west >= west && other.east <= east && other.south >= south && other.north <= north && {
      val vertices = Iterator.range(0, other.count).map(i => locate(other.x(i), other.y(i)))
      def middles = Iterator.range(1, other.count).map { i =>
        locate((other.x(i - 1) + other.x(i)) / 2, (other.y(i - 1) + other.y(i)) / 2)
      }
      (vertices ++ middles).find(_ != OnEdge).forall(_ == Inside)
    }

  private def locate(pointX: Double, pointY: Double): Place = {
    val edges = bands(bandOf(pointY, bands.length))
    var isInside = false
    var isOnEdge = false
    var i = 0
    while (i < edges.length && !isOnEdge) {
      val from = edges(i)
      val to = (from + 1) % count
      val ax = x(from) - pointX
      val ay = y(from) - pointY
      val bx = x(to) - pointX
      val by = y(to) - pointY
      val cross = ax * by - bx * ay
      isOnEdge = cross == 0 && ax * bx <= 0 && ay * by <= 0
      if ((ay > 0) != (by > 0) && (cross > 0) == (by > 0)) isInside = !isInside
      i += 1
    }
    if (isOnEdge) OnEdge else if (isInside) Inside else Outside
  }

  /** `term` takes the second vertex of an edge. */
  private def sumOverEdges(term: Int => Double): Double = {
    var sum = 0.0
    for (i <- 1 until count) sum += term(i)
    sum
  }

  private def bandOf(y: Double, bands: Int): Int = ((y - south) / (north - south) * bands).toInt.min(bands - 1).max(0)

  private def x(vertex: Int): Double = view.getDouble(at + 16 * vertex)

  private def y(vertex: Int): Double = view.getDouble(at + 16 * vertex + 8)
}

/** Sorts the rings of a Shapefile polygon, which may come in any order, into shells and their holes. */
private object Ring {
  private final val EdgesPerBand = 64
  private final val MaxBands = 256

  private sealed trait Place
  private case object Outside extends Place
  private case object Inside extends Place
  private case object OnEdge extends Place

  private val BySize: Ordering[Ring] =
    Ordering.by((ring: Ring) => math.abs(ring.signedArea))(Ordering.Double.TotalOrdering).orElseBy(-_.part)

  /** The polygons that some rings make, each as its shell and then its holes, all in the order of the file.
    *
    * A shell runs clockwise, and a hole belongs to the smallest shell around it. A hole with no shell around it shows
    * that the writer ignored direction, and then nesting alone decides.
    */
  def grouped(rings: Vector[Ring]): Vector[Vector[Ring]] = {
    val bySize = rings.sorted(BySize)
    val shellOf = byDirection(bySize).getOrElse(byNesting(bySize))
    val (holes, shells) = rings.partition(shellOf.contains)
    val holesOf = holes.groupBy(shellOf)
    shells.map(shell => shell +: holesOf.getOrElse(shell, Vector.empty))
  }

  private def byDirection(bySize: Vector[Ring]): Option[Map[Ring, Ring]] = {
    val (shells, holes) = bySize.toArray.partition(_.signedArea < 0)
    holes.foldLeft(Option(Map.empty[Ring, Ring])) { (found, hole) =>
      found.flatMap { shellOf =>
        shells.find(shell => -shell.signedArea >= hole.signedArea && shell.contains(hole)) match {
          case Some(shell) => Some(shellOf.updated(hole, shell))
          case None => Option.when(hole.signedArea == 0)(shellOf)
        }
      }
    }
  }

  private def byNesting(bySize: Vector[Ring]): Map[Ring, Ring] = {
    val rings = bySize.toArray
    rings.indices.reverse.foldLeft(Map.empty[Ring, Ring]) { (shellOf, i) =>
      val outer = rings.lift(rings.indexWhere(_.contains(rings(i)), i + 1))
      outer.filterNot(shellOf.contains).fold(shellOf)(shellOf.updated(rings(i), _))
    }
  }
}
