package gbx.mvt.repair

import java.awt.geom.Line2D

import scala.util.Random

import gbx.InputError
import gbx.mvt.Paths
import gbx.mvt.repair.PolygonRepair.MaxCoordinate

class PolygonRepairSuite extends munit.FunSuite {
  import PolygonRepairSuite._

  /** Shared on purpose: nothing may carry over from one call to the next. */
  private val repairer = new PolygonRepair

  private def repair(rings: Ring*): Seq[Ring] = {
    val paths = new Paths
    for (ring <- rings) {
      ring.vertices.foreach(vertex => paths.addVertex(vertex.x, vertex.y))
      paths.endPath(ring.isHole)
    }
    val result = repairer.repair(paths)
    Seq.tabulate(result.count) { ring =>
      shell(result.xy.slice(2 * result.offsets(ring), 2 * result.offsets(ring + 1)).toSeq: _*)
        .copy(isHole = result.holes(ring))
    }
  }

  private def gives(name: String, rings: Ring*)(areas: Double*): Unit = test(name) {
    assertEquals(repair(rings: _*).map(_.area), areas)
  }

  gives("a line, a point and a flat ring vanish", shell(0, 0, 5, 5), shell(1, 1), shell(0, 0, 2, 2, 7, 7, 2, 2))()
  gives("a hole as large as its shell leaves nothing", box(0, 0, 4), box(0, 0, 4).hole)()
  gives("both lobes of a bow tie survive", shell(0, 0, 4, 4, 4, 0, 0, 4))(4, 4)
  gives("a crossing goes to the nearest point, halves up", shell(0, 0, 3, 3, 3, 0, 0, 3))(3, 1.5)
  gives("a hole across its shell becomes a notch", box(0, 0, 4), box(3, 1, 2).hole)(14)
  gives("an island in a lake stays", box(4, 4, 2), box(2, 2, 6).hole, box(0, 0, 10))(100, -36, 4)
  gives("overlapping shells unite", box(0, 0, 4), box(2, 2, 4))(28)
  gives("shells that share a corner stay apart", box(0, 0, 4), box(4, 4, 2))(16, 4)
  gives("a hole that cuts its shell in two makes two", box(0, 0, 4), shell(0, 2, 2, 1, 4, 2, 2, 3).hole)(6, 6)
  gives("a shell that touches itself gains a hole", shell(0, 0, 3, 0, 2, 2, 4, 2, 3, 0, 6, 0, 6, 6, 0, 6))(36, -2)

  test("repeated vertices and spikes go") {
    assertEquals(repair(shell(0, 0, 0, 0, 4, 0, 9, 0, 4, 0, 4, 4, 7, 7, 4, 4, 0, 4, 0, 0)), Seq(box(0, 0, 4)))
  }

  test("a shell that rounding turned over is turned back, and keeps its first vertex") {
    assertEquals(repair(shell(4, 0, 0, 0, 0, 4)), Seq(shell(4, 0, 0, 4, 0, 0)))
  }

  test("a crossing at the limit of the coordinates is rounded exactly") {
    // The diagonals of this square cross at (-1/2, -1/2).
    val (low, high) = (-MaxCoordinate, MaxCoordinate - 1)
    assertEquals(
      repair(shell(low, low, high, high, high, low, low, high)),
      Seq(shell(low, low, 0, 0, low, high), shell(0, 0, high, low, high, high))
    )
  }

  test("a coordinate past the limit is refused") {
    for (x <- Seq(MaxCoordinate + 1, Int.MinValue)) {
      val message = intercept[InputError](repair(shell(0, 0, x, 0, 0, 1))).getMessage
      assert(message.startsWith(s"A polygon reaches ($x, 0) in tile units, past the limit of 16777216"), message)
    }
  }

  for ((min, max, longest) <- Seq((0, 4, 8), (-4, 8, 8), (-80, 120, 20), (-MaxCoordinate, MaxCoordinate, 10))) {
    test(s"random rings from $min to $max become simple rings round what more shells than holes wind round") {
      val random = new Random(7)
      def anyRing = shell(Seq.fill(2 * random.nextInt(longest + 1))(random.between(min, max + 1)): _*)
      def place = random.between(min.toDouble, max.toDouble)
      val verdicts =
        Seq.fill(100)(Seq.fill(1 + random.nextInt(4))(anyRing.copy(isHole = random.nextInt(3) == 0))).flatMap { rings =>
          val repaired = repair(rings: _*)
          assertWellFormed(repaired)
          val (holes, shells) = rings.partition(_.isHole)
          for ((x, y) <- Seq.fill(30)((place, place)) if rings.forall(_.isClearOf(x, y))) yield {
            val inside = winding(shells, x, y).abs > winding(holes, x, y).abs
            assertEquals(winding(repaired, x, y), if (inside) 1 else 0, rings)
            inside
          }
        }
      assertEquals(verdicts.toSet, Set(true, false))
    }
  }

  private def assertWellFormed(rings: Seq[Ring]): Unit = {
    for (ring <- rings) {
      assertEquals(ring.area.sign, if (ring.isHole) -1.0 else 1.0)
      assertEquals(ring.vertices.distinct, ring.vertices)
    }
    val edges = rings.flatMap(_.edges)
    assertEquals(edges.find(a => edges.exists(b => a.separatesEndsOf(b) && b.separatesEndsOf(a))), None)
  }
}

private object PolygonRepairSuite {
  final case class Vertex(x: Int, y: Int)

  final case class Edge(a: Vertex, b: Vertex) {
    def side(c: Vertex): Long = ((b.x - a.x).toLong * (c.y - a.y) - (b.y - a.y).toLong * (c.x - a.x)).sign

    def separatesEndsOf(other: Edge): Boolean = side(other.a) * side(other.b) < 0
  }

  final case class Ring(vertices: Vector[Vertex], isHole: Boolean) {
    val edges: Seq[Edge] = vertices.indices.map(i => Edge(vertices(i), vertices((i + 1) % vertices.length)))

    def hole: Ring = copy(isHole = true)

    def area: Double = edges.map { case Edge(a, b) => a.x.toLong * b.y - b.x.toLong * a.y }.sum / 2.0

    /** Snap rounding moves an edge by at most half a pixel's diagonal. */
    def isClearOf(x: Double, y: Double): Boolean = edges.forall { case Edge(a, b) =>
      Line2D.ptSegDist(a.x.toDouble, a.y.toDouble, b.x.toDouble, b.y.toDouble, x, y) > 0.71
    }
  }

  def shell(xy: Int*): Ring = Ring(xy.grouped(2).map(pair => Vertex(pair(0), pair(1))).toVector, isHole = false)

  def box(x: Int, y: Int, size: Int): Ring = shell(x, y, x + size, y, x + size, y + size, x, y + size)

  def winding(rings: Seq[Ring], x: Double, y: Double): Int = rings
    .flatMap(_.edges)
    .collect {
      case Edge(a, b) if (a.y <= y) != (b.y <= y) && a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x) > x => (b.y - a.y).sign
    }
    .sum
}
