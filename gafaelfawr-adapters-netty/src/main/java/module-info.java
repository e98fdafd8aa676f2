/** A private port for decisions. */
module io.gafaelfawr.netty {
  requires transitive io.gafaelfawr.http;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.codec.http;
  requires io.netty.common;
  requires io.netty.transport;
  requires io.netty.transport.classes.epoll;
  requires org.slf4j;

  exports io.gafaelfawr.adapters.netty;
}
