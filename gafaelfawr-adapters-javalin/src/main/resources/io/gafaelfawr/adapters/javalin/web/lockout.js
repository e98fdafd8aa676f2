// On a site with no login provider, whoever loses their session needs a passkey or a link to come back.
import { address, session, site } from "./api.js";
import { h } from "./dom.js";
import { ask } from "./forms.js";

function risk() {
  if (!site.links) return null;
  const link = "a new invitation from an administrator, or a link from the site’s operator";
  if (!session.passkeys) return `To sign in again you will need ${link}.`;
  // The count is that of the person who is impersonated.
  if (session.impersonator) return `To sign in again you will need a passkey of your own, ${link}.`;
  return session.passkeys.count > 0 ? null : `You have no passkey. Unless you add one first, you cannot sign in again without ${link}.`;
}

/** Returns a warning for a step that ends this browser's session, if there may be no way back. */
export const lockoutWarning = () => risk() && h("p", { class: "warning" }, risk());

/** Makes the link that signs out ask first, if there may be no way back. */
export function guardSignOut(event) {
  if (!risk()) return;
  event.preventDefault();
  ask({ title: "Sign out?", body: lockoutWarning(), action: "Sign out anyway", danger: true, submit: () => {}, done: () => location.assign(address("/logout")) });
}
