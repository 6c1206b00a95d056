package gbx.vector.shapefile

import gbx.InputError
import gbx.text.Encoding

private object CodePages {

  /** Each code page with the language driver bytes of a dBASE header that stand for it. */
  private val LanguageDrivers = Map(
    "cp437" -> Set(0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b),
    "cp737" -> Set(0x6a, 0x86),
    "cp850" -> Set(0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37),
    "cp852" -> Set(0x1f, 0x22, 0x23, 0x40, 0x64, 0x87),
    "cp857" -> Set(0x6b, 0x88),
    "cp860" -> Set(0x24),
    "cp861" -> Set(0x67),
    "cp863" -> Set(0x1c, 0x6c),
    "cp865" -> Set(0x08, 0x17, 0x66),
    "cp866" -> Set(0x26, 0x65),
    "cp874" -> Set(0x50, 0x7c),
    "cp932" -> Set(0x13, 0x7b),
    "cp936" -> Set(0x4d, 0x7a),
    "cp949" -> Set(0x4e, 0x79),
    "cp950" -> Set(0x4f, 0x78),
    "cp1250" -> Set(0xc8),
    "cp1251" -> Set(0xc9),
    "cp1252" -> Set(0x03, 0x57, 0x58, 0x59),
    "cp1253" -> Set(0xcb),
    "cp1254" -> Set(0xca),
    "cp1255" -> Set(0x7d),
    "cp1256" -> Set(0x7e),
    "cp1257" -> Set(0xcc),
    "macroman" -> Set(0x04),
    "maccyrillic" -> Set(0x96),
    "maccenteuro" -> Set(0x97),
    "macgreek" -> Set(0x98)
  )

  /** The encoding of a .dbf, if anything declares one that is known. */
  def declared(option: Option[String], cpg: String, languageDriver: Int): Option[Encoding] = {
    // The language byte is often a mere default, so it cannot speak for a .cpg that names something unknown.
    def byLanguage =
      if (cpg.exists(letter => letter >= '0' && letter <= '9')) None
      else
        LanguageDrivers.collectFirst { case (page, drivers) if drivers(languageDriver) => page }.flatMap(Encoding.named)
    option.map(fromOption).orElse(Encoding.named(cpg).filter(keepsAscii)).orElse(byLanguage)
  }

  private def fromOption(label: String): Encoding = Some(Encoding.fromOption(label)).filter(keepsAscii).getOrElse {
    throw new InputError(s"""A .dbf cannot be in the encoding "$label". Use one such as UTF-8 or windows-1252.""")
  }

  private def keepsAscii(encoding: Encoding): Boolean = encoding.unitBytes == 1
}
