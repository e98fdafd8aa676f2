package io.gafaelfawr.quota;

import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Holds the quota overrides. Every process sees a write within a second. */
public interface OverrideStore {
  /** Returns the overrides without blocking. */
  CompletionStage<Optional<QuotaRules>> find();

  void put(QuotaRules overrides);

  /** Deletes the overrides, and returns false if there were none. */
  boolean delete();
}
