package gbx.pmtiles

import java.io.{ByteArrayInputStream, IOException}
import java.util.Arrays
import java.util.zip.GZIPInputStream

import scala.collection.mutable
import scala.util.Using

import gbx.InputError
import gbx.deflate.Gzipper
import gbx.mvt.{LayerSurvey, TileMerger}

/** What the user says the tiles are, in the header's codes. */
final case class Declared(tileType: Option[Int] = None, tileCompression: Option[Int] = None)

object Declared {
  def in(settings: ujson.Value): Declared = {
    def code(name: String) = settings.obj.get(name).map(_.num.toInt)
    Declared(code("tileType"), code("tileCompression"))
  }
}

/** Makes one tile of the payloads that share an address. A lone payload passes untouched. Vector tiles are merged, and
  * of images the one whose bytes sort first stays, so the result never depends on the order of the rows.
  */
final class TileJoiner(declared: Declared, send: FinishedTile => Unit) {

  /** The most that the payloads of one tile may take, uncompressed. */
  private final val MaxJoinedBytes = 256 << 20

  val survey = new LayerSurvey
  private lazy val gzipper = new Gzipper
  private var id = -1L
  private val payloads = mutable.ArrayBuffer.empty[Array[Byte]]
  private var heldBytes = 0L

  /** Ids must not descend. */
  def add(tile: Long, payload: Array[Byte]): Unit = {
    if (tile != id) flush()
    id = tile
    payloads += payload
    heldBytes += payload.length
    if (heldBytes > MaxJoinedBytes) located(throw tooLarge)
  }

  def flush(): Unit = if (payloads.nonEmpty) {
    payloads.sortInPlaceWith(Arrays.compareUnsigned(_, _) < 0)
    val bytes = located(joined())
    send(FinishedTile(id, 1, TileDigest(bytes), bytes))
    payloads.clear()
    heldBytes = 0
  }

  private def joined(): Array[Byte] = {
    val first = payloads.head
    if (payloads.forall(payload => declared.tileType.getOrElse(TileType.detect(payload)) != TileType.Mvt)) first
    else if (payloads.length == 1) {
      decompressed(first).foreach(survey.addTile(_, TileId.zoom(id)))
      first
    } else {
      val merged = TileMerger.merge(allDecompressed)
      survey.addTile(merged, TileId.zoom(id))
      if (merged.isEmpty) first
      else if (payloads.exists(Compression.isGzip)) gzipper.compress(merged, merged.length)
      else merged
    }
  }

  private def allDecompressed: Iterator[Array[Byte]] = {
    var total = 0L
    payloads.iterator.map { payload =>
      val plain = decompressed(payload).getOrElse {
        throw new InputError("it comes more than once, and one copy cannot be decompressed for merging.")
      }
      total += plain.length
      if (total > MaxJoinedBytes) throw tooLarge
      plain
    }
  }

  private def decompressed(payload: Array[Byte]): Option[Array[Byte]] =
    if (!Compression.isGzip(payload)) Option.when(declared.tileCompression.forall(_ <= Compression.Gzip))(payload)
    else
      try {
        val plain =
          Using.resource(new GZIPInputStream(new ByteArrayInputStream(payload)))(_.readNBytes(MaxJoinedBytes + 1))
        Option.when(plain.length <= MaxJoinedBytes)(plain)
      } catch { case _: IOException => None }

  private def located[A](work: => A): A = {
    def address = TileId.address(id)
    InputError.within(s"tile ${address.z}/${address.x}/${address.y}")(work)
  }

  private def tooLarge = new InputError(
    s"its payloads pass ${MaxJoinedBytes >> 20} MiB. Start at a higher zoom, or use write.vectorTiles, which thins tiles."
  )
}
