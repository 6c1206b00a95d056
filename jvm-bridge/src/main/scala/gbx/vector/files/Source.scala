package gbx.vector.files

import gbx.InputError
import gbx.text.Encoding

/** A file's size and time of change. */
final case class Stamp(size: Long, modifiedMillis: Long)

final case class Member(offset: Long, storedSize: Long, deflated: Boolean, crc: Long)

/** The bytes of a file or of a zip member, as plain data that another process can open.
  *
  * @param name
  *   what messages call it
  * @param stamp
  *   of the file when it was listed
  * @param size
  *   after inflating, but before any change of encoding
  * @param encoding
  *   set for text that is not UTF-8. It is read as UTF-8, and positions count the bytes of that.
  */
final case class Source(
    name: String,
    address: Address,
    stamp: Stamp,
    size: Long,
    member: Option[Member] = None,
    encoding: Option[Encoding] = None
) {
  def isSeekable: Boolean = encoding.isEmpty && !member.exists(_.deflated)

  def changed: InputError = new InputError(
    s"${address.shown}: the file changed while it was being read. Load it again."
  )
}
