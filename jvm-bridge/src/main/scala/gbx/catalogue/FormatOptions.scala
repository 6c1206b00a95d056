package gbx.catalogue

import gbx.InputError
import gbx.stores.HadoopSettings

/** Checks a format's options, for callers that do not come through the client, which checks them itself. */
final class FormatOptions(label: String, declared: Seq[(String, ujson.Value)]) {

  /** The options under their proper names, with their proper types and with defaults filled in. */
  def check(options: Iterable[(String, String)]): Map[String, ujson.Value] = {
    val defaults = declared.flatMap { case (name, option) => option.obj.get("default").map(name -> _) }
    val own = options.filterNot { case (key, _) => key.matches("(?i)paths?") || HadoopSettings.isStoreOption(key) }
    val chosen = own.map { case (spelling, text) =>
      val (name, option) = declared.find(answersTo(spelling)).getOrElse {
        throw new InputError(s"""$label has no option "$spelling". There are: ${declared.map(_._1).mkString(", ")}.""")
      }
      name -> parse(option, text).fold(
        expected => throw new InputError(s"""$label: option $name must be $expected, not "$text"."""),
        identity
      )
    }
    (defaults ++ chosen).toMap
  }

  private def answersTo(spelling: String)(entry: (String, ujson.Value)): Boolean = {
    val aliases = entry._2.obj.get("aliases").toSeq.flatMap(_.arr.map(_.str))
    (entry._1 +: aliases).exists(_.equalsIgnoreCase(spelling))
  }

  private def parse(option: ujson.Value, text: String): Either[String, ujson.Value] = {
    val word = text.trim
    (option("kind").str, option.obj.get("choices").map(_.obj)) match {
      case ("string", _) => Right(ujson.Str(text))
      case ("boolean", _) => word.toBooleanOption.map(ujson.Bool(_)).toRight("true or false")
      case (_, Some(choices)) =>
        choices
          .collectFirst { case (name, code) if name.equalsIgnoreCase(word) || code.toString == word => code }
          .toRight("one of " + choices.map { case (name, code) => s"$name ($code)" }.mkString(", "))
      case _ =>
        val min = option.obj.get("min").fold(0)(_.num.toInt)
        word.toIntOption.filter(_ >= min).map(ujson.Num(_)).toRight(s"a whole number of at least $min")
    }
  }
}
