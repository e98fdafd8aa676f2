package io.gafaelfawr.adapters.ldap;

import com.google.common.base.Throwables;
import com.unboundid.asn1.ASN1OctetString;
import com.unboundid.ldap.sdk.BindRequest;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPConnectionPool;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResult;
import com.unboundid.ldap.sdk.SearchResultEntry;
import com.unboundid.ldap.sdk.SearchScope;
import com.unboundid.ldap.sdk.SingleServerSet;
import com.unboundid.ldap.sdk.controls.SimplePagedResultsControl;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import io.gafaelfawr.error.UnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.SocketFactory;

/** Runs paged searches on a pool of connections, and recovers from those that have died. */
final class Searcher implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 5000;
  private static final int CONNECT_MILLIS = 2000;
  private static final int SMALLEST_PAGE = 10;

  /** A firewall may have forgotten a connection that was idle this long, so it is probed first. */
  private static final long IDLE_MILLIS = 5000;

  private static final int PROBE_MILLIS = 700;

  private final LDAPURL url;
  private final LDAPConnectionPool pool;
  private final AtomicInteger pageSize = new AtomicInteger(500);

  Searcher(LDAPURL url, Optional<SocketFactory> tls, Optional<BindRequest> bind) {
    this.url = url;
    var options = new LDAPConnectionOptions();
    // A connection serves one search at a time, so it needs no reader thread of its own.
    options.setUseSynchronousMode(true);
    options.setConnectTimeoutMillis(CONNECT_MILLIS);
    options.setResponseTimeoutMillis(TIMEOUT_MILLIS);
    tls.ifPresent(unused -> options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true)));
    try {
      pool =
          new LDAPConnectionPool(
              new SingleServerSet(url.getHost(), url.getPort(), tls.orElse(null), options),
              bind.orElse(null),
              0,
              8,
              null,
              false);
    } catch (LDAPException e) {
      throw failure(e);
    }
    // No connection outlives the Kerberos ticket with which it was bound.
    pool.setMaxConnectionAgeMillis(Duration.ofMinutes(5).toMillis());
  }

  /** Returns every entry that matches, or throws: never a part of them. */
  List<SearchResultEntry> search(SearchRequest request) {
    try {
      LDAPConnection connection = pool.getConnection();
      if (!isAlive(connection)) {
        connection = replace(connection);
      }
      for (boolean retried = false; ; retried = true) {
        try {
          List<SearchResultEntry> entries = allPages(connection, request);
          pool.releaseConnection(connection);
          return entries;
        } catch (LDAPException e) {
          if (retried || e.getResultCode().isConnectionUsable()) {
            pool.releaseConnectionAfterException(connection, e);
            throw e;
          }
          connection = replace(connection);
        }
      }
    } catch (LDAPException e) {
      throw failure(e);
    }
  }

  /** What killed one idle connection has probably killed them all. */
  private LDAPConnection replace(LDAPConnection dead) throws LDAPException {
    pool.shrinkPool(0);
    return pool.replaceDefunctConnection(dead);
  }

  private static boolean isAlive(LDAPConnection connection) {
    if (System.currentTimeMillis() - connection.getLastCommunicationTime() < IDLE_MILLIS) {
      return true;
    }
    var probe =
        new SearchRequest(
            "",
            SearchScope.BASE,
            Filter.createPresenceFilter("objectClass"),
            SearchRequest.NO_ATTRIBUTES);
    probe.setResponseTimeoutMillis(PROBE_MILLIS);
    try {
      connection.search(probe);
      return true;
    } catch (LDAPException e) {
      return !e.getResultCode().isClientSideResultCode();
    }
  }

  private List<SearchResultEntry> allPages(LDAPConnection connection, SearchRequest request)
      throws LDAPException {
    for (int size = pageSize.get(); ; size /= 2) {
      try {
        List<SearchResultEntry> entries = allPages(connection, request, size);
        pageSize.accumulateAndGet(size, Math::min);
        return entries;
      } catch (LDAPException e) {
        // This is how OpenLDAP refuses a page that is larger than it allows.
        if (!e.getResultCode().equals(ResultCode.ADMIN_LIMIT_EXCEEDED) || size <= SMALLEST_PAGE) {
          throw e;
        }
      }
    }
  }

  private static List<SearchResultEntry> allPages(
      LDAPConnection connection, SearchRequest request, int size) throws LDAPException {
    var entries = new ArrayList<SearchResultEntry>();
    ASN1OctetString cookie = null;
    do {
      // A request queues its responses, so one that was sent before may hold a dead connection's.
      SearchRequest fresh = request.duplicate();
      fresh.setControls(new SimplePagedResultsControl(size, cookie, false));
      SearchResult page = connection.search(fresh);
      entries.addAll(page.getSearchEntries());
      SimplePagedResultsControl paging = SimplePagedResultsControl.get(page);
      cookie = paging != null && paging.moreResultsToReturn() ? paging.getCookie() : null;
    } while (cookie != null);
    return entries;
  }

  private UnavailableException failure(LDAPException e) {
    Throwable root = Throwables.getRootCause(e);
    String detail =
        root instanceof LDAPException ? String.valueOf(root.getMessage()) : root.toString();
    return new UnavailableException(
        UnavailableException.Source.LDAP,
        "LDAP at %s:%s failed with %s: %s"
            .formatted(url.getHost(), url.getPort(), e.getResultCode().getName(), detail),
        e);
  }

  @Override
  public void close() {
    pool.close();
  }
}
