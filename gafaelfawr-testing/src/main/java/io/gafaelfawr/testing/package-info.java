/** Servers and stand-ins for tests. All of them listen on loopback. */
package io.gafaelfawr.testing;
