package gbx.vector.schema

import java.util.Locale
import java.util.regex.Pattern

import scala.annotation.tailrec

import gbx.text.Spelling.Spaces
import gbx.vector.Limits

/** One bracketed part of a CRS in well-known text, such as `UNIT["Degree",0.0174]`.
  *
  * @param keyword
  *   in upper case
  * @param values
  *   its texts, without their quotes, and its numbers
  */
private final case class CrsNode(keyword: String, values: Vector[String], children: Vector[CrsNode]) {
  def child(keywords: String*): Option[CrsNode] = children.find(node => keywords.contains(node.keyword))
}

private object CrsNode {

  /** Possessive, since the JDK would otherwise recurse for each character of a text. */
  private val Token = Pattern.compile(
    s"""\\G[$Spaces]*+(?:"(?<quoted>(?:[^"]|"")*+)"|(?<word>[^$Spaces"\\[\\](),]++)[$Spaces]*+(?<opening>[\\[(])?""" +
      """|(?<closing>[\])])|,)"""
  )

  /** The first node in the text, if that is well-known text. */
  def parse(text: String): Option[CrsNode] = {
    val tokens = Token.matcher(text)
    def part(name: String) = Option(tokens.group(name))

    @tailrec def inside(open: List[CrsNode]): Option[CrsNode] =
      if (!tokens.find() || open.sizeIs > Limits.Nesting) None
      else if (part("opening").isDefined)
        inside(CrsNode(tokens.group("word").toUpperCase(Locale.ROOT), Vector.empty, Vector.empty) :: open)
      else
        (open, part("closing")) match {
          case (Nil, _) => None
          case (node :: outer, None) =>
            inside(node.copy(values = node.values ++ part("quoted") ++ part("word")) :: outer)
          case (root :: Nil, _) => Some(root)
          case (node :: parent :: outer, _) => inside(parent.copy(children = parent.children :+ node) :: outer)
        }
    inside(Nil)
  }
}
