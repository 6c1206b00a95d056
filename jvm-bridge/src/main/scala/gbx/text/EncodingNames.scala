package gbx.text

/** Names as the lightweight tier understands them. The JDK's own aliases would not do: they lack many spellings, and
  * take Shift_JIS, GB2312, EUC-KR and Big5 for the narrow standards, where files hold the Windows supersets.
  */
private object EncodingNames {

  /** `name` has only lower-case letters and digits. */
  def lookUp(name: String): Option[Encoding] = All.collectFirst { case (names, found) if names.matches(name) => found }

  private val Unicode = Seq(
    "utf8(bom|sig)?|cp65001" -> Encoding.Utf8,
    "utf16(le)?|ucs2" -> Encoding.Utf16Le,
    "utf16be" -> Encoding.Utf16Be,
    "(utf32|ucs4)(le)?" -> Encoding.Utf32Le,
    "(utf32|ucs4)be" -> Encoding.Utf32Be
  )

  private val Dos = Seq(437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 864, 865, 866, 869, 922, 1124, 1129)
    .map(page => s"(cp|ibm|csibm)$page" -> Encoding(s"cp$page"))

  private val Windows = (1250 to 1258).map { page =>
    val amendments = if (page == 1255) Map(0xca -> '\u05ba') else Map.empty[Int, Char]
    s"(cp|win|windows)$page" -> Encoding(s"windows-$page", amendments = amendments)
  }

  private val Plain = Seq(
    "(us|cs)?ascii|ascii8bit|ansix34(1968|1986)?|(cp|ibm)367|iso646(us|irv)|us" -> "US-ASCII",
    "iso88591|(csiso)?latin1|l1|(cp|ibm)819" -> "ISO-8859-1",
    "iso88592|(csiso)?latin2|l2" -> "ISO-8859-2",
    "iso88593|(csiso)?latin3|l3" -> "ISO-8859-3",
    "iso88594|(csiso)?latin4|l4" -> "ISO-8859-4",
    "iso88595|(csisolatin)?cyrillic" -> "ISO-8859-5",
    "iso88596|(csisolatin)?arabic|arabic8|ecma114|asmo708" -> "ISO-8859-6",
    "iso88597|(csisolatin)?greek|greek8|ecma118|elot928" -> "ISO-8859-7",
    "iso88598[ie]?|(csisolatin)?hebrew|hebrew8" -> "ISO-8859-8",
    "iso88599|(csiso)?latin5|l5|turkish8?" -> "ISO-8859-9",
    "iso885911|thai8?|cp28601" -> "x-iso-8859-11",
    "iso885913|latin7|l7|cp28603" -> "ISO-8859-13",
    "iso885915|latin9|l9|cp28605" -> "ISO-8859-15",
    "iso885916|latin10|l10|cp28606" -> "ISO-8859-16",
    "(cp|win|windows)874" -> "x-windows-874",
    "(cs)?koi8r|cp20866|ibm878" -> "KOI8-R",
    "koi8u|cp21866|ibm1168" -> "KOI8-U",
    "maccenteuro" -> "x-MacCentralEurope",
    "maccyrillic" -> "x-MacCyrillic",
    "macgreek" -> "x-MacGreek",
    "macthai" -> "x-MacThai",
    "macukraine" -> "x-MacUkraine",
    "(cp|ms|windows)936|(cs)?gb2312|gb2312(19)?80|euccn" -> "x-mswin-936",
    "(cp|ms|windows)949|(cs)?euckr|korean|ksc5601(1987|1989)?|csksc56011987" -> "x-windows-949",
    "(cp|ms|windows)950" -> "x-windows-950",
    "(cn|cs|xx)?big5|big5hkscs" -> "x-MS950-HKSCS"
  ).map { case (names, charset) => names -> Encoding(charset) }

  /** The dash, wave dash, double bar, minus, cent, pound and not signs. */
  private val JisAsOnWindows =
    "\u2014\u301c\u2016\u2212\u00a2\u00a3\u00ac".zip("\u2015\uff5e\u2225\uff0d\uffe0\uffe1\uffe2").toMap

  private val Amended = {
    def amended(charset: String, amendments: (Int, Char)*) = Encoding(charset, amendments = amendments.toMap)
    val lacking = '\ufffd'
    Seq(
      "(cs)?shiftjis|x?sjis|mskanji|(windows|ms)31j|(cp|ms|windows)932" -> amended("windows-31j", 0x80 -> '\u0080'),
      "eucjp" -> Encoding("x-eucJP-Open", variants = JisAsOnWindows),
      "x?gbk|gb18030|chinese" -> amended("GB18030", 0x80 -> '\u20ac'),
      "tis620(0|25291|25330)?" -> amended("TIS-620", 0xa0 -> lacking),
      "macroman|mac|(cs)?macintosh" -> amended("x-MacRoman", 0xbd -> '\u2126', 0xdb -> '\u00a4', 0xf0 -> lacking),
      "maccroatian" -> amended("x-MacCroatian", 0xd8 -> lacking),
      "maciceland" -> amended("x-MacIceland", 0xf0 -> lacking),
      "macromania" -> amended("x-MacRomania", 0xf0 -> lacking),
      "macturkish" -> amended("x-MacTurkish", 0xf0 -> lacking)
    )
  }

  private val All = (Unicode ++ Windows ++ Plain ++ Dos ++ Amended).map { case (names, found) => names.r -> found }
}
