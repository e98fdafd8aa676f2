package io.gafaelfawr.adapters.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Date;

/** Turns a reply into bytes. It always has a length, so there is nothing to chunk or negotiate. */
final class Replies {
  private record Stamp(long second, String line) {}

  private static volatile Stamp date = new Stamp(0, "");

  private Replies() {}

  static ByteBuf encode(ByteBufAllocator allocator, WebReply reply, Exchange asked, boolean last) {
    var head =
        new StringBuilder(256)
            .append("HTTP/1.1 ")
            .append(reply.status())
            .append(' ')
            .append(HttpResponseStatus.valueOf(reply.status()).reasonPhrase())
            .append(dateLine());
    for (Header header : reply.headers()) {
      // A line break in a value would begin a header of its own.
      head.append(header.name())
          .append(": ")
          .append(header.value().replace('\r', ' ').replace('\n', ' '))
          .append("\r\n");
    }
    byte[] body = reply.body().getBytes(UTF_8);
    head.append("Content-Length: ")
        .append(body.length)
        .append(
            last
                ? "\r\nConnection: close\r\n\r\n"
                : asked.isOld() ? "\r\nConnection: keep-alive\r\n\r\n" : "\r\n\r\n");
    byte[] top = head.toString().getBytes(ISO_8859_1);
    ByteBuf bytes = allocator.ioBuffer(top.length + body.length).writeBytes(top);
    return asked.method().equals("HEAD") ? bytes : bytes.writeBytes(body);
  }

  @SuppressWarnings("JavaUtilDate") // Netty's formatter takes nothing else.
  private static String dateLine() {
    long now = System.currentTimeMillis();
    Stamp known = date;
    if (known.second != now / 1000) {
      known = new Stamp(now / 1000, "\r\nDate: " + DateFormatter.format(new Date(now)) + "\r\n");
      date = known;
    }
    return known.line;
  }
}
