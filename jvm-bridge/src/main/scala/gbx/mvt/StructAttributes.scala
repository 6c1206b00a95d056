package gbx.mvt

import java.nio.charset.StandardCharsets.UTF_8

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.columns.Value

/** A struct's fields as a feature's attributes, encoded once for all the tiles that the feature goes into. */
final class StructAttributes {
  private var names = Vector.empty[String]
  private var keys = Array.empty[Array[Byte]]
  private val values = new ByteWriter

  /** Field `i` has the bytes of `values` from `offsets(i)` up to `offsets(i + 1)`. */
  private var offsets = Array(0)

  def load(struct: Option[Value.Struct]): Unit = {
    values.length = 0
    struct.map(_.names).filter(_ ne names).foreach(rename)
    for (field <- keys.indices) {
      struct.foreach(present => Attributes.write(present.values(field), values))
      offsets(field + 1) = values.length
    }
  }

  def addTo(layer: LayerBuilder): Unit = for (field <- keys.indices) {
    if (offsets(field + 1) > offsets(field)) {
      val key = layer.keys.intern(keys(field))
      layer.addAttribute(key, layer.values.intern(values.bytes, offsets(field), offsets(field + 1)))
    }
  }

  private def rename(renamed: Vector[String]): Unit = {
    for (repeated <- renamed.diff(renamed.distinct))
      throw new InputError(s"""two attributes are named "$repeated". Rename one.""")
    names = renamed
    keys = renamed.map(_.getBytes(UTF_8)).toArray
    offsets = new Array(keys.length + 1)
  }
}
