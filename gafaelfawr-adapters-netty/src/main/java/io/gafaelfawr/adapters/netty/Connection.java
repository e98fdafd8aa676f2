package io.gafaelfawr.adapters.netty;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.internal.QuickRoutes;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.internal.Ledger;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers one connection's requests, one at a time and so in order. It stops reading while any wait
 * their turn. All but {@link #isOverdue}, {@link #isIdle} and {@link #close} run on the
 * connection's own thread.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
final class Connection extends ChannelInboundHandlerAdapter {
  /** Several reads' worth. Only a client that has closed its side is read on while we are busy. */
  private static final int MAX_WAITING = 4096;

  /** After this many answers, other connections get the thread. */
  private static final int MAX_TURNS = 8;

  private static final int BYTES_PER_WAITING = 512;
  private static final Logger log = LoggerFactory.getLogger(Connection.class);

  /** What the connection is waiting for, and how many seconds that may take. */
  private enum State {
    IDLE(120),
    READING(30),
    DECIDING(30),
    WRITING(30),
    /** Closing with input unread would reset the connection, and could destroy the reply. */
    LINGERING(15);

    final int seconds;

    State(int seconds) {
      this.seconds = seconds;
    }
  }

  private final SocketChannel channel;
  private final Decoder decoder;
  private final QuickRoutes routes;
  private final Connections all;
  private final Optional<InetAddress> peer;
  private final ArrayDeque<Exchange> waiting = new ArrayDeque<>(1);
  private @Nullable Exchange newest;
  private volatile State state = State.IDLE;
  private volatile long since;
  private boolean inputEnded;
  private long unsent;
  private long claimed;

  Connection(SocketChannel channel, Decoder decoder, QuickRoutes routes, Connections all) {
    this.channel = channel;
    this.decoder = decoder;
    this.routes = routes;
    this.all = all;
    this.peer =
        Optional.ofNullable(channel.remoteAddress())
            .map(InetSocketAddress::getAddress)
            .flatMap(Connection::unscoped);
    this.since = all.now();
  }

  private static Optional<InetAddress> unscoped(InetAddress address) {
    return address instanceof Inet6Address
        ? IpNetwork.parseAddress(address.getHostAddress().replaceFirst("%.*", ""))
        : Optional.of(address);
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    all.add(this, channel.parent());
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    waiting.clear();
    claim(0);
    all.remove(this);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpRequest request && channel.isOpen()) {
      newest = new Exchange(request, peer);
      waiting.add(newest);
      if (waiting.size() > MAX_WAITING) {
        close();
      }
    }
    if (message instanceof LastHttpContent end && newest != null) {
      newest.complete = end.decoderResult().isSuccess();
      newest = null;
      decoder.finished();
    }
    ReferenceCountUtil.release(message);
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    proceed();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      proceed();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      log.error("A connection to the decision port failed", cause);
    }
    close();
  }

  /** Answers what can be answered now, and then waits for whatever comes next. */
  private void proceed() {
    for (int turns = 0; isFree() && !waiting.isEmpty() && channel.isOpen(); turns++) {
      if (turns == MAX_TURNS) {
        // Not execute(), whose tasks may all run before any other connection is read.
        channel.eventLoop().schedule(this::proceed, 0, TimeUnit.SECONDS);
        break;
      }
      decide(waiting.remove());
    }
    if (!channel.isOpen()) {
      return;
    }
    if (isFree()) {
      State next = decoder.unfinished() > 0 ? State.READING : State.IDLE;
      if (next != state) {
        enter(next);
      }
    }
    if (inputEnded && waiting.isEmpty() && (isFree() || state == State.LINGERING)) {
      close();
      return;
    }
    if (channel.config().isAutoRead() != waiting.isEmpty()) {
      channel.config().setAutoRead(waiting.isEmpty());
    }
    long bytes = decoder.unfinished() + unsent + (long) BYTES_PER_WAITING * waiting.size();
    claim(
        Ledger.estimate(
            bytes, Math.min(decoder.unfinished() / 4, Decoder.MAX_LINES), decoder.largest()));
  }

  private boolean isFree() {
    return state == State.IDLE || state == State.READING;
  }

  private void decide(Exchange asked) {
    CompletableFuture<WebReply> answer;
    try {
      answer = asked.answer(routes).toCompletableFuture();
    } catch (RuntimeException e) {
      answer = failedFuture(e);
    }
    if (answer.isDone() && !answer.isCompletedExceptionally()) {
      send(asked, answer.join());
      return;
    }
    enter(State.DECIDING);
    Futures.whenDone(
        answer,
        (reply, failure) ->
            channel
                .eventLoop()
                .execute(
                    () -> {
                      send(
                          asked,
                          reply != null ? reply : Refusal.of(requireNonNull(failure)).reply());
                      proceed();
                    }));
  }

  private void send(Exchange asked, WebReply reply) {
    boolean last = !asked.keepsAlive() || (all.areDraining() && waiting.isEmpty());
    ByteBuf bytes = Replies.encode(channel.alloc(), reply, asked, last);
    int size = bytes.readableBytes();
    ChannelFuture written = channel.writeAndFlush(bytes);
    if (written.isDone()) {
      sent(asked, last);
      return;
    }
    enter(State.WRITING);
    unsent = size;
    written.addListener(
        unused -> {
          unsent = 0;
          sent(asked, last);
          proceed();
        });
  }

  private void sent(Exchange asked, boolean last) {
    if (!last) {
      enter(State.IDLE);
    } else if (asked.complete
        && waiting.isEmpty()
        && decoder.unfinished() == 0
        && asked.isWellFormed()) {
      close();
    } else {
      enter(State.LINGERING);
      waiting.clear();
      decoder.discardTheRest();
      channel.shutdownOutput();
    }
  }

  private void enter(State next) {
    since = all.now();
    state = next;
  }

  private void claim(long bytes) {
    if (bytes != claimed) {
      claimed = bytes;
      all.ledger().claim(this, bytes);
    }
  }

  /**
   * Returns whether it has waited for too long.
   *
   * @param pressed whether room is needed, so that a client gets only a second
   */
  boolean isOverdue(boolean pressed) {
    State now = state;
    return all.now() - since
        > TimeUnit.SECONDS.toNanos(pressed && now != State.DECIDING ? 1 : now.seconds);
  }

  boolean isIdle() {
    return state == State.IDLE;
  }

  void close() {
    channel.close();
  }
}
