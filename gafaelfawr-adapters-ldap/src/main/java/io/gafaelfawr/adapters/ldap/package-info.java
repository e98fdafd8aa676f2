/** Users and groups from an LDAP server: {@link io.gafaelfawr.adapters.ldap.LdapDirectory}. */
@NullMarked
package io.gafaelfawr.adapters.ldap;

import org.jspecify.annotations.NullMarked;
