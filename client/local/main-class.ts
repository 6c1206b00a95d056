export const MAIN_CLASS = "EmbeddedServer";

/**
 * Runs the Connect server until standard input closes. That is how the supervisor stops it, and the system closes the
 * pipe if the supervisor is killed, so the JVM is never orphaned. Janino, which Spark ships, compiles this at start-up:
 * no JDK is needed, but it knows no lambdas.
 */
export const MAIN_CLASS_SOURCE = `
public class ${MAIN_CLASS} extends Thread {
  public static void main(String[] args) {
    Thread watcher = new ${MAIN_CLASS}();
    watcher.setDaemon(true);
    watcher.start();
    org.apache.spark.sql.connect.service.SparkConnectServer.main(args);
  }

  public void run() {
    try {
      while (System.in.read() >= 0) {}
    } catch (java.io.IOException broken) {
      // As good as closed.
    }
    new Thread() {
      public void run() {
        System.exit(0);
      }
    }.start();
    try {
      Thread.sleep(10000L);
    } catch (InterruptedException sooner) {
      // The shutdown hooks get less time.
    }
    Runtime.getRuntime().halt(1);
  }
}
`;
