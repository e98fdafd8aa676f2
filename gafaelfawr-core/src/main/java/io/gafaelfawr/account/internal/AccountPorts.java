package io.gafaelfawr.account.internal;

import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.BindingStore;

/** Where accounts, administrators and bindings are kept. */
public record AccountPorts(AccountStore accounts, AdminStore admins, BindingStore bindings) {}
