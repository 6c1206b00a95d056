package gbx.output

import java.io.{IOException, UncheckedIOException}
import java.lang.reflect.{InvocationTargetException, Proxy}
import java.nio.file.attribute.FileTime
import java.nio.file.{Files, Path}
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicInteger
import java.util.zip.ZipFile

import scala.concurrent.duration._
import scala.jdk.CollectionConverters._
import scala.util.Using

import gbx.pmtiles.{AtomicFileSystem, MountedFileSystem}

class PublicationSuite extends InFolder {
  private val Old = Map("a.shp" -> "old a", "deep/er/stale" -> "stale", "marker" -> "old marker", "notes" -> "mine")
  private val Made = Seq("a.shp" -> "new a", "sub/b" -> "new b", "marker" -> "new marker")
  private val After = Made.toMap + ("notes" -> "mine")
  private val Earlier = Some(("a\\.shp|marker|.*/.*", 3))

  /** With the first 16 digits of the SHA-256 of "out", as the sidecar's tests have it. */
  private val Others = s".gbx_scratch/762069bc07a6e1b5.${"f" * 24}"

  private def put(folder: Path, files: Iterable[(String, String)]): Unit = for ((name, text) <- files) {
    val path = LocalPath(s"$folder/$name")
    Files.createDirectories(path.getParent)
    Files.writeString(path, text)
  }

  private def outputOf(folder: Path) =
    Disk.filesIn(folder).map(name => name -> Files.readString(folder.resolve(name))).toMap

  /** Unchecked, so that it passes through a proxy. */
  private def failure(words: String) = new UncheckedIOException(new IOException(words))

  private def age(path: Path) = Files.setLastModifiedTime(path, FileTime.fromMillis(1))

  private class Place(prefix: String, val store: Store) {

    /** A scratch with new files that are to be moved to the same names. */
    class Write(folder: Path, made: Seq[(String, String)] = Made, id: String = "a") {
      val scratch = new Scratch(s"$prefix$folder/.gbx_scratch/${id * 24}", hadoop())
      private val moves = made.map { case (name, _) => Move(name, name) }
      val whole = Publication("out", s"$prefix$folder", "overwrite", moves, 1700000000123L + id.head, Earlier)
      put(folder.resolve(s".gbx_scratch/${id * 24}"), made)

      def commit(publication: Publication = whole, through: Store = store): String =
        try
          new Publisher(scratch, through, publication).publish() match {
            case Outcome.Failed(message) => message
            case outcome => outcome.json("kind").str
          }
        finally scratch.discard()
    }

    /** Calls `before` with the number of each operation that writes. */
    def intercepted(before: Int => Unit): Store = {
      val count = new AtomicInteger
      val proxy = Proxy.newProxyInstance(
        getClass.getClassLoader,
        Array(classOf[Store]),
        (_, method, args) => {
          if (method.getName.matches("touch|move.*|replace|remove")) before(count.incrementAndGet())
          try method.invoke(store, Option(args).toSeq.flatten: _*)
          catch { case wrapped: InvocationTargetException => throw wrapped.getCause }
        }
      )
      proxy.asInstanceOf[Store]
    }
  }

  private def hadoop(faults: String*) = MountedFileSystem.configuration(classOf[MountedFileSystem], faults: _*)

  private val places = Seq(
    "disk" -> new Place("", new MountedStore(isDisk = true)),
    "sequential" -> new Place("", new MountedStore(isDisk = false)),
    "Hadoop" -> new Place("mounted:", new ObjectStore("mounted:/", hadoop()))
  )

  for ((kind, place) <- places) {
    import place.Write

    inFolder.test(s"$kind: replaces its own files, removes stale ones and leaves the user's, unless it creates") {
      folder =>
        put(folder, Old)
        val creating = new Write(folder)
        assertEquals((creating.commit(creating.whole.copy(mode = "create")), outputOf(folder)), ("taken", Old))
        assertEquals((new Write(folder).commit(), outputOf(folder)), ("published", After))
        assertEquals(folder.toFile.list.toSeq.sorted, Seq("a.shp", "marker", "notes", "sub"))
    }

    inFolder.test(s"$kind: a failure at any step leaves the old output and names its cause, or does no harm") { root =>
      val results = for (failing <- 1 to 12) yield {
        val folder = root.resolve(s"$failing")
        put(folder, Old)
        val full = place.intercepted(step => if (step == failing) throw failure("No space left on device"))
        val result = new Write(folder).commit(through = full)
        assertEquals(outputOf(folder), if (result == "published") After else Old)
        result.takeWhile(_ != '.')
      }
      assertEquals(results.distinct, Seq("Cannot write out: the disk is full", "published"))
    }

    inFolder.test(s"$kind: a retry goes on from wherever an attempt died") { root =>
      for (last <- 1 to 14) {
        val folder = root.resolve(s"$last")
        put(folder, Old)
        val write = new Write(folder)
        val dying = place.intercepted(step => if (step > last) throw failure("dead"))
        new Publisher(write.scratch, dying, write.whole).publish()
        assertEquals((write.commit(), outputOf(folder)), ("published", After))
      }
    }

    inFolder.test(s"$kind: a folder replaces only one of its own kind") { folder =>
      put(folder, Map("x.gdb/a1" -> "old", "x.gdb/a2" -> "old", "x.gdb/photo" -> "mine"))
      def replace() = {
        val write = new Write(folder, Seq("x.gdb/a1" -> "new"))
        write.commit(write.whole.copy(moves = Seq(Move("x.gdb", "x.gdb", Some("a\\d"))), earlier = None))
      }
      assert(replace().contains("that folder holds photo"))
      Files.delete(folder.resolve("x.gdb/photo"))
      assertEquals((replace(), outputOf(folder)), ("published", Map("x.gdb/a1" -> "new")))
    }
  }

  private val (_, onDisk) = places.head

  inFolder.test("waits for a lock whose heartbeat goes on, and takes it once that has stopped") { folder =>
    put(folder, Old + (s"$Others.lock" -> ""))
    val hasWaited = new CompletableFuture[Unit]
    val watched = onDisk.intercepted(step => if (step > 4) hasWaited.complete(()): Unit)
    val done = CompletableFuture.supplyAsync(() => new onDisk.Write(folder).commit(through = watched))
    hasWaited.get
    assertEquals(outputOf(folder), Old)
    age(folder.resolve(s"$Others.lock"))
    assertEquals((done.get, outputOf(folder)), ("published", After))
  }

  inFolder.test("an append refuses an output whose commit died, or that has changed since it was read") { folder =>
    put(folder, Old + (s"$Others.begun" -> ""))
    def append(version: String) = {
      val write = new onDisk.Write(folder)
      write.commit(write.whole.copy(mode = "append", version = Some(version)))
    }
    assert(append("").contains("an earlier write died while committing"))
    new onDisk.Write(folder, Seq("marker" -> "another's")).commit()
    assert(append("").contains("another write changed it meanwhile"))
    assertEquals(append(Target.versionOf(onDisk.store, folder.toString, Seq("marker"))), "published")
  }

  inFolder.test("one rename replaces a file where Hadoop has such a one") { folder =>
    put(folder, Map("a" -> "old"))
    val atomic = MountedFileSystem.configuration(classOf[AtomicFileSystem], "rename 1")
    val place = new Place("mounted:", new ObjectStore("mounted:/", atomic))
    assertEquals(
      (new place.Write(folder, Seq("a" -> "new")).commit(), outputOf(folder)),
      ("published", Map("a" -> "new"))
    )
  }

  for (prefix <- Seq("", "mounted:")) inFolder.test(s"'$prefix': only a scratch that is silent is reclaimed") {
    folder =>
      val all = folder.resolve(".gbx_scratch")
      val others = Seq("b" * 24, "b" * 24 + ".replaced", "c" * 24, "notes")
      val file = if (prefix.isEmpty) "part" else ".beat"
      put(all, others.map(name => s"$name/$file" -> ""))
      for (name <- others) Seq(all.resolve(s"$name/$file"), all.resolve(name)).foreach(age)
      new Scratch(s"$prefix$all/${"c" * 24}", hadoop()).touch()
      new Scratch(s"$prefix$all/${"a" * 24}", hadoop()).attend("out")(_ => ())
      assertEquals(all.toFile.list.toSeq.sorted, "a" * 24 +: others.tail)
  }

  inFolder.test("an upload that fails leaves no part of the file") { folder =>
    val settings = ujson.Obj("scratch" -> Scratch.beside(s"mounted:$folder/out"), "target" -> "out")
    val error =
      intercept[gbx.InputError](Workspace.in(settings, hadoop("write"))(it => Files.writeString(it.file("a"), "a")))
    assert(error.getMessage.startsWith("Cannot write out: the disk is full."), error)
    assertEquals(Disk.filesIn(folder.resolve(".gbx_scratch")).map(Store.name), Seq(".beat"))
  }

  test("a heartbeat goes on after a touch fails, on a daemon thread that ends when it is closed") {
    val (first, second) = (new CompletableFuture[Thread], new CompletableFuture[Thread])
    def touch(): Unit =
      if (first.complete(Thread.currentThread)) throw new IOException else second.complete(Thread.currentThread)
    val thread = Using.resource(new Heartbeat(() => touch(), 1.milli))(_ => second.get)
    thread.join()
    assert(thread.isDaemon)
  }

  inFolder.test("zips files and folders under their names") { folder =>
    val files = Seq("é.shp" -> "shapes", "x.gdb/a" -> "", "x.gdb/b/c" -> "c")
    put(folder, files :+ ("other" -> ""))
    Zip.write(folder, Seq("é.shp", "x.gdb"), folder.resolve("out.zip"))
    Using.resource(new ZipFile(folder.resolve("out.zip").toFile)) { zip =>
      val members =
        zip.entries.asScala.map(entry => entry.getName -> new String(zip.getInputStream(entry).readAllBytes))
      assertEquals(members.toSeq, files)
    }
  }
}
