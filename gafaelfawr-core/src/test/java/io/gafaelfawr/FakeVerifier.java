package io.gafaelfawr;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.PasskeyVerifier;

/** Takes a response's word for who made it. It keeps no count, like most real passkeys. */
public final class FakeVerifier implements PasskeyVerifier {
  public static String registration(String id, String challenge) {
    return id + " made for " + challenge;
  }

  public static String assertion(String id, String challenge, String userHandle) {
    return id + " of " + userHandle + " signs " + challenge;
  }

  @Override
  public Credential register(String response, Expected expected) {
    String id = credentialId(response);
    return require(response, registration(id, expected.challenge()), new Credential(id, "key", 0));
  }

  @Override
  public String credentialId(String response) {
    return response.split(" ", 2)[0];
  }

  @Override
  public Credential verify(
      String response, Expected expected, Credential credential, String userHandle) {
    return require(
        response, assertion(credential.id(), expected.challenge(), userHandle), credential);
  }

  private static Credential require(String response, String right, Credential credential) {
    if (!response.equals(right)) {
      throw RefusedException.denied("The response is wrong");
    }
    return credential;
  }
}
