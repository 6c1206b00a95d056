package gbx.vector.shapefile

import gbx.InputError
import gbx.vector.files.Source

private object Damage {
  def cutShort(source: Source, needed: Long): InputError = new InputError(
    s"${source.name}: ends at byte ${source.size}, but should reach byte $needed. " +
      "The file is cut short. Copy or download it again."
  )

  def at(source: Source, position: Long, cause: String): InputError =
    new InputError(s"${source.name}: byte $position: $cause. The file is damaged. Copy or export it again.")
}
