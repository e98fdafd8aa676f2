/** Reports to Kafka, Slack and Sentry, without ever making a request wait. */
@NullMarked
package io.gafaelfawr.adapters.events;

import org.jspecify.annotations.NullMarked;
