package io.gafaelfawr.adapters.netty;

import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.internal.QuickRoutes;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * A port that answers a proxy's questions at {@code /ingress/*}, with {@code user-info}, {@code
 * token-info} and {@code /health/live}. It hands out tokens to whoever states a rule, so only the
 * proxy may reach it.
 *
 * <p>Headers are limited to 64 KiB in 500 lines, and bodies are not read. A client has 30 seconds
 * to finish a request or take a reply, and may be idle for two minutes. Connections that wait for
 * their client share an eighth of the heap, and past that those that hold most are closed.
 */
public final class DecisionPort implements AutoCloseable {
  private static final Duration DRAIN = Duration.ofSeconds(10);

  private final EventLoopGroup loops;
  private final Connections connections;
  private final Channel listener;

  private DecisionPort(Builder builder) throws IOException {
    var address = new InetSocketAddress(InetAddress.getByName(builder.host), builder.port);
    var routes = new QuickRoutes(builder.guard, true);
    boolean epoll = Epoll.isAvailable();
    loops =
        new MultiThreadIoEventLoopGroup(
            Math.min(4, Runtime.getRuntime().availableProcessors()),
            new DefaultThreadFactory("decision"),
            epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    var all = new Connections(Runtime.getRuntime().maxMemory());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, 1024)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            // One small read at a time bounds what a pipeline of requests can queue.
            .childOption(
                ChannelOption.RECVBUF_ALLOCATOR,
                new AdaptiveRecvByteBufAllocator(2048, 2048, 8192).maxMessagesPerRead(1))
            .childHandler(
                new ChannelInitializer<SocketChannel>() {

                  @Override
                  protected void initChannel(SocketChannel channel) {

                    var decoder = new Decoder();
                    channel
                        .pipeline()
                        .addLast("decoder", decoder)
                        .addLast("connection", new Connection(channel, decoder, routes, all));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    connections = all;
    listener = bound.channel();
    if (!bound.isSuccess()) {
      stopLoops();
      throw new IOException(bound.cause().getMessage(), bound.cause());
    }
    connections.watch(listener);
  }

  public static Builder builder(Guard guard) {
    return new Builder(guard);
  }

  /** Returns the port, which is the system's choice if zero was asked for. */
  public int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  /** Stops listening, and waits up to ten seconds for the requests under way. */
  @Override
  public void close() {
    if (!loops.isShuttingDown()) {
      listener.close().awaitUninterruptibly();
      connections.drain(DRAIN);
      stopLoops();
    }
  }

  private void stopLoops() {
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  /** Describes a port. */
  public static final class Builder {
    private final Guard guard;
    private String host = "127.0.0.1";
    private int port;

    private Builder(Guard guard) {
      this.guard = guard;
    }

    /** Sets the address to listen on: {@code 127.0.0.1} by default. */
    public Builder host(String host) {
      this.host = host;
      return this;
    }

    /** Sets the port: any free one by default. */
    public Builder port(int port) {
      this.port = port;
      return this;
    }

    /** Starts to listen, or throws if the address cannot be used. */
    public DecisionPort start() throws IOException {
      return new DecisionPort(this);
    }
  }
}
