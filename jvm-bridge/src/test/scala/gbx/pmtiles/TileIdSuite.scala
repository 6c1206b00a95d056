package gbx.pmtiles

import scala.util.Random

import gbx.InputError

class TileIdSuite extends munit.FunSuite {
  test("ids are those of the specification, and past 2^53 those of Python's pmtiles package") {
    val known = Seq(
      TileAddress(0, 0, 0) -> 0L,
      TileAddress(1, 0, 0) -> 1L,
      TileAddress(1, 0, 1) -> 2L,
      TileAddress(1, 1, 1) -> 3L,
      TileAddress(1, 1, 0) -> 4L,
      TileAddress(2, 0, 0) -> 5L,
      TileAddress(27, 100000001, 99999999) -> 15762014535636305L,
      TileAddress(31, 2147483647, 0) -> 6148914691236517204L,
      TileAddress(31, 2000000001, 1234567891) -> 4959478576258369115L
    )
    for ((tile, id) <- known) {
      assertEquals(TileId(tile.z.toLong, tile.x.toLong, tile.y.toLong), id)
      assertEquals(TileId.address(id), tile)
    }
  }

  test("a zoom starts after all the tiles above it") {
    for (z <- 0 to 32) assertEquals(BigInt(TileId.first(z)), (BigInt(4).pow(z) - 1) / 3)
    for (z <- 0 to 31) assertEquals(Seq(TileId.first(z), TileId.first(z + 1) - 1).map(TileId.zoom), Seq(z, z))
  }

  test("consecutive ids of a zoom are neighbours") {
    val random = new Random(1)
    for (z <- 1 to 31; _ <- 1 to 50) {
      val id = random.between(TileId.first(z), TileId.first(z + 1) - 1)
      val (a, b) = (TileId.address(id), TileId.address(id + 1))
      assertEquals((a.x - b.x).abs + (a.y - b.y).abs, 1)
      assertEquals(TileId(z.toLong, a.x.toLong, a.y.toLong), id)
    }
  }

  test("what lies outside the zooms is refused, with large numbers as JavaScript prints them") {
    interceptMessage[InputError]("z is 32, but must be a whole number from 0 to 31.")(TileId(32, 0, 0))
    interceptMessage[InputError]("x is 8, but at zoom 3 must be a whole number from 0 to 7.")(TileId(3, 8, 0))
    interceptMessage[InputError]("y is 9223372036854776000, but at zoom 0 must be a whole number from 0 to 0.") {
      TileId(0, 0, Long.MaxValue)
    }
    for (id <- Seq(-1L, TileId.first(32))) intercept[InputError](TileId.address(id))
  }
}
