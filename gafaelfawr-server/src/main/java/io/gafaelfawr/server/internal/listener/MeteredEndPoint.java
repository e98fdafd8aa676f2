package io.gafaelfawr.server.internal.listener;

import io.gafaelfawr.internal.Ledger;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * A connection that tells the {@link Ledger} what it may be holding whenever it has to wait for its
 * client.
 */
final class MeteredEndPoint extends SocketChannelEndPoint {
  private static final int SHORTEST_LINE = 3;

  /** What the last read had after its last blank line, which may begin the next request. */
  private record Tail(int bytes, int lines) {
    static final Tail NONE = new Tail(0, 0);

    static Tail of(ByteBuffer buffer, int size) {
      int end = buffer.limit();
      int lines = 0;
      for (int at = end - 1; at >= end - size; at--) {
        if (buffer.get(at) == '\n') {
          if (endsBlankLine(buffer, at, end - size)) {
            return at == end - 1 ? NONE : new Tail(end - 1 - at, lines);
          }
          lines++;
        }
      }
      return new Tail(size, lines);
    }

    private static boolean endsBlankLine(ByteBuffer buffer, int at, int first) {
      return at - 2 >= first && buffer.get(at - 1) == '\r' && buffer.get(at - 2) == '\n';
    }
  }

  private final Ledger<EndPoint> ledger;
  private final SelectionKey key;
  private volatile long unanswered;
  private volatile long lines;
  private volatile Tail tail = Tail.NONE;
  private volatile long largest;
  private volatile long lastWritten;
  private volatile long claimed;

  MeteredEndPoint(
      SocketChannel channel,
      ManagedSelector selector,
      SelectionKey key,
      Scheduler scheduler,
      Ledger<EndPoint> ledger) {
    super(channel, selector, key, scheduler);
    this.ledger = ledger;
    this.key = key;
  }

  /** Jetty limits only the bytes of headers, and short lines take forty times that once parsed. */
  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread at a time reads a connection.
  public int fill(ByteBuffer buffer) throws IOException {
    int size = super.fill(buffer);
    if (size > 0) {
      unanswered += size;
      Tail last = Tail.of(buffer, size);
      tail = last;
      // What came before a blank line is not counted, but taken to be all short lines.
      lines += last.lines + Math.min((size - last.bytes) / SHORTEST_LINE, HttpServer.MAX_LINES);
    }
    return size;
  }

  @Override
  public boolean flush(ByteBuffer... buffers) throws IOException {
    long size = 0;
    for (ByteBuffer buffer : buffers) {
      size += buffer.capacity();
    }
    lastWritten = size;
    largest = Math.max(largest, Math.min(unanswered, HttpServer.MAX_HEADERS));
    // Jetty goes on to parse the rest of its buffer, with no further read.
    unanswered = tail.bytes;
    lines = tail.lines;
    return super.flush(buffers);
  }

  @Override
  protected void needsFillInterest() {
    claim(
        Ledger.estimate(
            unanswered, Math.min(lines, HttpServer.MAX_HEADERS / SHORTEST_LINE), largest));
    super.needsFillInterest();
  }

  @Override
  protected void onIncompleteFlush() {
    claim(Ledger.estimate(lastWritten, 0, largest));
    super.onIncompleteFlush();
  }

  @Override
  public void onClose(Throwable cause) {
    if (claimed > 0) {
      ledger.claim(this, 0);
    }
    super.onClose(cause);
    // Java's selector keeps its keys until the end of a round, which under a flood is long.
    key.attach(null);
  }

  private void claim(long bytes) {
    if (bytes != claimed) {
      claimed = bytes;
      ledger.claim(this, isOpen() ? bytes : 0);
    }
  }
}
