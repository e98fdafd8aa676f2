// The page on which a person signs in with a passkey.
import { isElsewhere, obstacle, sign } from "./webauthn.js";

// A challenge lasts 15 minutes, and the person needs some of them for their device.
const staleAt = Date.now() + 10 * 60000;
const { base, state, challenge, host, origin } = document.body.dataset;
const part = (id) => document.getElementById(id);

async function signIn() {
  if (Date.now() > staleAt) {
    history.replaceState({ pressed: true }, "");
    return location.reload();
  }
  part("problem").textContent = "";
  part("sign-in").disabled = true;
  try {
    const passkey = JSON.stringify(await sign(challenge, host));
    // A fragment reaches no server, but browsers carry it through redirects to the page asked for.
    location.replace(`${base}/login?${new URLSearchParams({ state, passkey })}${location.hash}`);
  } catch (error) {
    part("problem").textContent = error.message;
    part("sign-in").disabled = false;
    part("sign-in").focus();
  }
}

const reason = obstacle(origin);
part("obstacle").textContent = reason;
part("there").hidden = !isElsewhere(origin);
part("sign-in").hidden = Boolean(reason);
part("sign-in").addEventListener("click", signIn);
part("sign-in").focus();
if (history.state?.pressed) {
  history.replaceState(null, "");
  signIn();
}
