package gbx.stages

import java.io.RandomAccessFile
import java.util.Base64

import scala.util.Using

import gbx.output.{Disk, LocalPath, Scratch, Store, Workspace}
import gbx.vector.ParquetFooter
import org.apache.hadoop.conf.Configuration

private object ParquetStages {
  val kernels: Map[String, StageKernel] = Map(
    "read_footers" -> StageKernel(readFooters),
    "open_scratch" -> StageKernel.reaching(openScratch),
    "replace_end" -> StageKernel.working(replaceEnd)
  )

  private def readFooters(partition: Partition): Unit = {
    for (footer <- ParquetFooter.list(partition.texts("paths"), partition.texts("endings"), partition.hadoop))
      partition.emit(footer.path, footer.address, footer.size, footer.bytes)
  }

  private def openScratch(settings: ujson.Value, hadoop: () => Configuration): ujson.Value = {
    val scratch = new Scratch(settings("scratch").str, hadoop())
    import scratch.folder
    scratch.attend(settings("target").str) { _ =>
      if (Store.hasScheme(folder)) folder else s"file:${LocalPath.text(LocalPath(folder).normalize)}"
    }
  }

  private def replaceEnd(settings: ujson.Value, workspace: Workspace): ujson.Value = {
    val name = settings("name").str
    val result = if (workspace.store.isDisk) name else Disk.randomId()
    if (result != name) Disk.copyInOrder(workspace.fetch(Seq(name)).head, workspace.file(result))
    Using.resource(new RandomAccessFile(workspace.file(result).toFile, "rw")) { file =>
      file.seek(settings("position").num.toLong)
      file.write(Base64.getDecoder.decode(settings("base64").str))
    }
    result
  }
}
