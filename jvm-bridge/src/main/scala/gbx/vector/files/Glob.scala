package gbx.vector.files

import java.util.regex.{Pattern, PatternSyntaxException}

/** The pattern for one name of a path. A bracket or brace that opens nothing stands for itself. */
private final class Glob(pattern: String) {
  private val compiled =
    try Some(Pattern.compile(Glob.translated(pattern), Pattern.DOTALL))
    catch { case _: PatternSyntaxException => None }

  def matches(name: String): Boolean = compiled.exists(_.matcher(name).matches)
}

private object Glob {
  private val Escaped = """(?s)\\(.)(.*)""".r
  private val CharacterSet = """(?s)\[([!^]?+)(\]?+(?:\[:[a-z]+:\]|\\.|[^\]])*+)\](.*)""".r
  private val CharacterRange = """(?s)\{(\w)\.\.(\w)\}(.*)""".r
  private val SetItem = """(?s)\[:([a-z]+):\]|\\(.)|(.)""".r

  def hasWildcard(text: String): Boolean = text.exists("*?[{".contains(_))

  private def translated(pattern: String): String = Iterator.unfold(pattern)(firstPart).mkString

  /** The expression for the first part of the pattern, and the rest of the pattern. */
  private def firstPart(pattern: String): Option[(String, String)] = Option.when(pattern.nonEmpty)(pattern match {
    case Escaped(character, rest) => (literal(character), rest)
    case s"*$rest" => (".*", rest.dropWhile(_ == '*'))
    case s"?$rest" => (".", rest)
    case CharacterSet(negation, items, rest) => (s"[${if (negation.isEmpty) "" else "^"}${setItems(items)}]", rest)
    case CharacterRange(from, to, rest) => (Seq(from, to).sorted.mkString("[", "-", "]"), rest)
    case Alternatives(choices, rest) => (choices.map(translated).mkString("(?:", "|", ")"), rest)
    case _ =>
      val (character, rest) = pattern.splitAt(pattern.offsetByCodePoints(0, 1))
      (literal(character), rest)
  })

  private def setItems(items: String): String = SetItem
    .findAllMatchIn(items)
    .map(_.subgroups.map(Option(_)))
    .map {
      case Some("xdigit") :: _ => "\\p{XDigit}"
      case Some(name) :: _ => s"\\p{${name.capitalize}}"
      case List(_, _, Some("-")) => "-"
      case character => literal(character.flatten.mkString)
    }
    .mkString

  private def literal(character: String): String = s"\\x{${character.codePointAt(0).toHexString}}"

  /** Braces around choices with commas between them, which may hold more braces. */
  private object Alternatives {
    def unapply(pattern: String): Option[(Seq[String], String)] = {
      val depths = pattern.scanLeft(0)((depth, next) => depth + (if (next == '{') 1 else if (next == '}') -1 else 0))
      val close = depths.indexOf(0, 1) - 1
      val commas = (0 until close).filter(i => pattern(i) == ',' && depths(i) == 1)
      Option.when(pattern.startsWith("{") && commas.nonEmpty) {
        val choices = (0 +: commas).zip(commas :+ close).map { case (from, to) => pattern.slice(from + 1, to) }
        (choices, pattern.drop(close + 1))
      }
    }
  }
}
