/** Sends notices by SMTP. */
@NullMarked
package io.gafaelfawr.adapters.mail;

import org.jspecify.annotations.NullMarked;
