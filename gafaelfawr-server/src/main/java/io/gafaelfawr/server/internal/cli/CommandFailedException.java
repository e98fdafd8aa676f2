package io.gafaelfawr.server.internal.cli;

/** A command did not reach its goal, for a reason that is fit to print. */
final class CommandFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CommandFailedException(String message) {
    super(message);
  }
}
