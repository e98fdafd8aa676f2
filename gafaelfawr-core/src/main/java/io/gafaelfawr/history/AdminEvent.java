package io.gafaelfawr.history;

import io.gafaelfawr.token.Actor;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;

/**
 * An administrative action.
 *
 * @param username the user that it concerned, if any
 * @param detail what else identifies or explains it, such as a client's ID or a reason
 */
public record AdminEvent(
    Action action,
    Optional<Username> username,
    Optional<String> detail,
    Actor actor,
    Instant time) {
  /** What was done. Later releases may add actions. */
  public enum Action {
    ADD_ADMIN,
    REMOVE_ADMIN,
    SET_QUOTA_OVERRIDES,
    DELETE_QUOTA_OVERRIDES,
    ADD_CLIENT,
    EDIT_CLIENT,
    RESET_CLIENT_SECRET,
    DELETE_CLIENT,
    FREEZE_ACCOUNT,
    UNFREEZE_ACCOUNT,
    EDIT_ACCOUNT,
    REVOKE_ALL_TOKENS,
    BEGIN_IMPERSONATION,
    END_IMPERSONATION,
    DELETE_USER,
    CREATE_SIGN_IN_LINK,
    EDIT_PERSON,
    RENAME_USER,
    ADD_GROUP,
    EDIT_GROUP,
    DELETE_GROUP,
    ADD_MEMBER,
    REMOVE_MEMBER,
    ADMIT_REQUEST,
    DISMISS_REQUEST,
    ADD_PASSKEY,
    RENAME_PASSKEY,
    REMOVE_PASSKEY
  }
}
