package gbx.pmtiles

import java.security.MessageDigest
import java.util.Arrays

/** SHA-256 cut to 16 bytes. Tiles with the same digest are taken to be equal. */
object TileDigest {
  final val Length = 16

  private val sha256 = ThreadLocal.withInitial(() => MessageDigest.getInstance("SHA-256"))

  def apply(bytes: Array[Byte]): Array[Byte] = Arrays.copyOf(sha256.get.digest(bytes), Length)
}
