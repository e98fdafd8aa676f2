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
  /** Up to this many bytes are taken to be all short lines, which saves counting. */
  private static final int UNCOUNTED = 2048;

  private static final int SHORTEST_LINE = 3;

  private final Ledger<EndPoint> ledger;
  private final SelectionKey key;
  private volatile long unanswered;
  private volatile long lines;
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
      lines += unanswered <= UNCOUNTED ? size / SHORTEST_LINE : linesAtEnd(buffer, size);
    }
    return size;
  }

  private static int linesAtEnd(ByteBuffer buffer, int size) {
    int count = 0;
    for (int at = buffer.limit() - size; at < buffer.limit(); at++) {
      count += buffer.get(at) == '\n' ? 1 : 0;
    }
    return count;
  }

  @Override
  public boolean flush(ByteBuffer... buffers) throws IOException {
    long size = 0;
    for (ByteBuffer buffer : buffers) {
      size += buffer.capacity();
    }
    lastWritten = size;
    largest = Math.max(largest, Math.min(unanswered, HttpServer.MAX_HEADERS));
    unanswered = 0;
    lines = 0;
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
