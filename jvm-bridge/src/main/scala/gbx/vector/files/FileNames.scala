package gbx.vector.files

import gbx.text.Spelling

/** The parts of paths, whether of files or of zip members. */
private[gbx] object FileNames {
  def last(path: String): String = path.drop(path.lastIndexOf('/') + 1)

  /** In lower case, with its dot. */
  def extension(path: String): String = Spelling.lower(path.drop(withoutExtension(path).length))

  def withoutExtension(path: String): String = {
    val dot = path.lastIndexOf('.')
    if (dot > path.lastIndexOf('/') + 1) path.take(dot) else path
  }

  def normalized(path: String): String = {
    val isAbsolute = path.startsWith("/")
    val reversed = path.split('/').foldLeft(List.empty[String]) {
      case (kept, "" | ".") => kept
      case (folder :: above, "..") if folder != ".." => above
      case (Nil, "..") if isAbsolute => Nil
      case (kept, segment) => segment :: kept
    }
    if (reversed.isEmpty && !isAbsolute) "." else reversed.reverse.mkString(if (isAbsolute) "/" else "", "/", "")
  }
}
