package io.gafaelfawr.adapters.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.RDN;
import io.gafaelfawr.user.Username;
import java.util.Locale;
import java.util.Optional;

/** Where a directory keeps users and groups. An absent attribute is not read. */
record Layout(
    DN userBase,
    String userSearchAttr,
    Optional<String> nameAttr,
    Optional<String> emailAttr,
    Optional<String> uidAttr,
    Optional<String> gidAttr,
    DN groupBase,
    String groupObjectClass,
    String groupMemberAttr,
    boolean membersAreDns) {
  /** Returns the value by which a group lists a user. */
  String memberValue(Username username) {
    return membersAreDns
        ? new DN(new RDN(userSearchAttr, username.value()), userBase).toString()
        : username.value();
  }

  /** Returns the user that such a value lists, if it lists one. */
  Optional<Username> member(String value) {
    if (!membersAreDns) {
      return Username.tryParse(value);
    }
    try {
      DN dn = new DN(value);
      boolean isUser =
          userBase.equals(dn.getParent())
              && dn.getRDN().hasAttribute(userSearchAttr)
              && !dn.getRDN().isMultiValued();
      return isUser
          ? Username.tryParse(dn.getRDN().getAttributeValues()[0].toLowerCase(Locale.ROOT))
          : Optional.empty();
    } catch (LDAPException e) {
      return Optional.empty();
    }
  }
}
