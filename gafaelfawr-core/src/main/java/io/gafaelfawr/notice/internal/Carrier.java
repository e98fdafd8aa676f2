package io.gafaelfawr.notice.internal;

import io.gafaelfawr.notice.Notice;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Takes one queue's notices to their receivers. */
public interface Carrier {
  String queue();

  /** Returns a time within which {@link #carry} has surely succeeded or failed. */
  Duration lease();

  /** Starts to deliver some notices of one lane, and returns the outcome of each in turn. */
  List<CompletionStage<?>> carry(List<Notice> notices);
}
