package io.gafaelfawr.adapters.kubernetes;

/** What reconciling a resource did to the object that it generates. */
enum Outcome {
  CREATED,
  UPDATED,
  UNCHANGED
}
