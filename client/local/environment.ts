const FOREIGN = [
  /^_?(PY)?SPARK_/i,
  /^(HADOOP|YARN|HIVE)_CONF_DIR$/i,
  /^(CLASSPATH|_JAVA_OPTIONS|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS)$/i,
  /^PYTHON/i,
  /^(VIRTUAL_ENV|PIP_USER|PIP_TARGET|PIP_PREFIX)$/i,
  /^NODE_(OPTIONS|PATH|V8_COVERAGE)$/i,
];

/** The caller's environment without what configures some other Spark, JVM, Python or Node program. */
export function isolatedEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !FOREIGN.some((pattern) => pattern.test(name)));
  return Object.fromEntries(kept);
}
