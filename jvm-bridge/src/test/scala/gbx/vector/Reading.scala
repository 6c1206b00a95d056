package gbx.vector

import java.io.{ByteArrayInputStream, ByteArrayOutputStream, ObjectInputStream, ObjectOutputStream}
import java.nio.charset.StandardCharsets.UTF_8
import java.nio.file.{Files, Path}

import scala.util.Using

import org.apache.commons.io.FileUtils
import org.apache.hadoop.conf.Configuration

/** Runs the steps of a read as separate processes would. */
trait Reading extends munit.FunSuite {
  protected val options: VectorOptions = VectorOptions(asWKB = false, None, None, None, None)
  protected val hadoop: Configuration = new Configuration

  protected val folder: FunFixture[Path] =
    FunFixture(_ => Files.createTempDirectory("gbx-vector-"), root => FileUtils.deleteDirectory(root.toFile))

  protected def write(file: Path, content: Array[Byte]): String = {
    Files.createDirectories(file.getParent)
    Files.write(file, content).toString
  }

  protected def write(file: Path, text: String): String = write(file, text.getBytes(UTF_8))

  protected def feature(properties: String, geometry: String = "null"): String =
    s"""{"type":"Feature","properties":$properties,"geometry":$geometry}\n"""

  protected def plan(format: String, path: String, hadoop: Configuration = hadoop): ReadPlan = {
    val probes = shipped(VectorSource.listProbes(format, Seq(path), options, hadoop))
    shipped(VectorSource.planRead(shipped(probes.map(VectorSource.inspect(_, options, hadoop))), options))
  }

  /** Every row is read before any is looked at. Text comes as strings, and lists as sequences. */
  protected def rows(plan: ReadPlan, columns: String*): Seq[Seq[Any]] = {
    val fields = columns.flatMap(name => plan.fields.find(_.name == name))
    plan.splits.flatMap(VectorSource.readSplit(_, fields, options, hadoop)).map(_.toSeq.map(plain))
  }

  private def plain(value: Any): Any = value match {
    case text: Array[Byte] => new String(text, UTF_8)
    case items: Array[_] => items.toSeq.map(plain)
    case other => other
  }

  private def shipped[A](value: A): A = {
    val bytes = new ByteArrayOutputStream
    Using.resource(new ObjectOutputStream(bytes))(_.writeObject(value))
    val copy = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray)).readObject().asInstanceOf[A]
    assertEquals(copy, value)
    copy
  }
}
