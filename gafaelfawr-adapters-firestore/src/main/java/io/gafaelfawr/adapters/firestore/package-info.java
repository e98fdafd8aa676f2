/**
 * UIDs and GIDs in Google Firestore: {@link io.gafaelfawr.adapters.firestore.FirestoreAllocator}.
 */
@NullMarked
package io.gafaelfawr.adapters.firestore;

import org.jspecify.annotations.NullMarked;
