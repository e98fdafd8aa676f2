package io.gafaelfawr.server.internal.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.io.OutputStream;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Points Logback at a sink. */
public final class Logs {
  private Logs() {}

  /** Keeps Logback from searching for files and logging to the console before {@link #start}. */
  public static final class Silence extends ContextAwareBase implements Configurator {
    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
      loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
      return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
  }

  /**
   * Sends our own lines at a level and above to a stream. Libraries log only warnings, whatever the
   * level, since their debugging output holds secrets.
   */
  public static LogSink start(OutputStream out, String level) {
    var loggers = (LoggerContext) LoggerFactory.getILoggerFactory();
    var sink = new LogSink(out);
    var appender = new JsonAppender(sink, level.equals("CRITICAL"));
    appender.setContext(loggers);
    appender.start();
    Level ours =
        switch (level) {
          case "WARNING" -> Level.WARN;
          case "CRITICAL" -> Level.ERROR;
          default -> Level.toLevel(level);
        };
    var root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
    root.detachAndStopAllAppenders();
    root.addAppender(appender);
    root.setLevel(ours.isGreaterOrEqual(Level.WARN) ? ours : Level.WARN);
    loggers.getLogger("io.gafaelfawr").setLevel(ours);
    // Their failures reach us as exceptions, which we report once and plainly.
    List.of("io.javalin", "com.zaxxer.hikari", "io.lettuce", "org.apache.kafka")
        .forEach(name -> loggers.getLogger(name).setLevel(Level.OFF));
    // Google's libraries use the JDK's own logging, whose notices are not JSON.
    java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
    return sink;
  }
}
