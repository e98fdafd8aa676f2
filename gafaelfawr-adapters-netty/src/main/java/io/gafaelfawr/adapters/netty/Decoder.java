package io.gafaelfawr.adapters.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpHeadersFactory;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;

/** Netty's decoder with our limits, and a count of what it has been given. */
final class Decoder extends HttpRequestDecoder {
  static final int MAX_HEADERS = 64 << 10;
  static final int MAX_LINES = 500;

  private static final HttpHeadersFactory COUNTED =
      new HttpHeadersFactory() {
        @Override
        public HttpHeaders newHeaders() {
          return new CountedHeaders();
        }

        @Override
        public HttpHeaders newEmptyHeaders() {
          return newHeaders();
        }
      };

  private static final HttpDecoderConfig LIMITS =
      new HttpDecoderConfig()
          .setMaxInitialLineLength(MAX_HEADERS)
          .setMaxHeaderSize(MAX_HEADERS)
          .setInitialBufferSize(512)
          .setHeadersFactory(COUNTED)
          .setTrailersFactory(COUNTED);

  /** Netty limits only their bytes, and short lines take thirty times their size once parsed. */
  private static final class CountedHeaders extends DefaultHttpHeaders {
    @Override
    public HttpHeaders add(CharSequence name, Object value) {
      if (size() >= MAX_LINES) {
        throw new TooLongHttpHeaderException();
      }
      return super.add(name, value);
    }
  }

  private long unfinished;
  private long largest;
  private boolean discards;

  Decoder() {
    super(LIMITS);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object read) throws Exception {
    var bytes = (ByteBuf) read;
    if (discards) {
      bytes.release();
    } else {
      unfinished += bytes.readableBytes();
      super.channelRead(context, bytes);
    }
  }

  /** Netty would expect a body after the headers of an early draft of WebSockets. */
  @Override
  protected boolean isContentAlwaysEmpty(HttpMessage message) {
    HttpHeaders headers = message.headers();
    return !headers.contains(HttpHeaderNames.CONTENT_LENGTH)
        && !headers.contains(HttpHeaderNames.TRANSFER_ENCODING);
  }

  /** Notes that a request has ended. */
  void finished() {
    largest = Math.max(largest, Math.min(unfinished, MAX_HEADERS));
    unfinished = actualReadableBytes();
  }

  /** Returns about how many bytes have come of a request that has not ended. */
  long unfinished() {
    return Math.min(unfinished, 2 * MAX_HEADERS);
  }

  /** Returns the size of the longest request so far, up to the limit on headers. */
  long largest() {
    return largest;
  }

  void discardTheRest() {
    discards = true;
  }
}
