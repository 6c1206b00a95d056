package gbx.vector.shapefile

import gbx.text.{Encoding, TextDecoder, Utf8}
import gbx.vector.Limits
import gbx.vector.files.{ByteReader, Source, Storage}

private object SideFile {

  /** The text of a .prj or .cpg, which is empty where there is no such file. */
  def text(file: Option[Source], storage: Storage): String = file.fold("") { source =>
    if (source.size > Limits.SideFileBytes) throw Damage.at(source, Limits.SideFileBytes, "no such file is this long")
    val bytes = ByteReader.using(source, storage) { reader =>
      reader.checkMember()
      reader.read(0, source.size.toInt)
    }
    val encoding = Encoding.unicodeForm(bytes).getOrElse(if (Utf8.isSound(bytes)) Encoding.Utf8 else Encoding.Latin1)
    TextDecoder.decode(bytes, encoding).filter(_ != 0)
  }
}
