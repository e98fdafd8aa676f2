// Adding, naming and removing passkeys.
import { address, can, get, path, send, session, site } from "./api.js";
import { button, card, h, loaded, table, title, toast, when } from "./dom.js";
import { ask, field } from "./forms.js";
import { browserOf } from "./logins.js";
import { create, isElsewhere, obstacle } from "./webauthn.js";

const pathOf = (username, { id }) => path`/users/${username}/passkeys/${id}`;
const nameField = (value) => field("Name", "name", { required: true, maxlength: 64, value }, "Where it is kept, such as “phone”.");

/** Learns how many passkeys the user has now, and has the page drawn again. */
async function changed(message) {
  Object.assign(session, await get("/login").catch(() => ({})));
  dispatchEvent(new Event("sessionchange"));
  toast(message);
}

/** Returns why this session cannot add a passkey and what to do about it, or null. */
function hindrance() {
  const { origin, count, can_add } = session.passkeys;
  if (session.impersonator) return "Nobody can add a passkey for someone else.";
  const newLink = can("admin:token") ? "Make yourself a sign-in link under People" : "Ask an administrator for an invitation";
  if (isElsewhere(origin)) {
    const advice = count > 0 ? h("a", { href: `${origin}${location.pathname}#/passkeys` }, "Go there") : `${newLink}, and open it with ${new URL(origin).host} in place of ${location.host}`;
    return [obstacle(origin), " ", advice, "."];
  }
  if (obstacle(origin) || can_add) return obstacle(origin);
  const again = address(`/login?${new URLSearchParams({ prompt: "login", rd: address("/auth/tokens#/passkeys") })}`);
  return ["Adding a passkey needs a sign-in of the last 15 minutes. ", count > 0 ? h("a", { href: again }, "Sign in again") : `${newLink}, and open it`, "."];
}

async function add() {
  // The page may have been open for longer than a sign-in stays recent.
  Object.assign(session, await get("/login").catch(() => ({})));
  if (hindrance()) return changed("Your sign-in is no longer recent enough.");
  ask({
    title: "Add a passkey",
    body: [h("p", null, "Your device or password manager keeps it, and asks for your fingerprint, face or PIN each time that you sign in."), nameField(browserOf(navigator.userAgent))],
    action: "Add",
    submit: async (form) => {
      const name = form.get("name").trim();
      // Refused any later, the passkey would be left on the device.
      if (!name) throw new Error("Give the passkey a name.");
      const { ticket, publicKey } = await send("POST", "/passkeys/options");
      await send("POST", "/passkeys", { ticket, name, credential: await create(publicKey) });
    },
    done: () => changed("Passkey added. Sign in with it from now on."),
  });
}

/** Someone who has passkeys and came by a link all the same has probably none on this device. */
async function cameByLink() {
  if (!site.people || hindrance()) return false;
  const [[login], passkeys] = await Promise.all([get(path`/users/${session.username}/login-history?limit=1`), get(path`/users/${session.username}/passkeys`)]);
  return login.methods.includes("link") && passkeys.every(({ created }) => created < login.event_time);
}

/** Returns the offer that heads every view after a link, and for as long as its user has no passkey. */
export async function passkeyOffer() {
  if (!session.passkeys || session.impersonator) return null;
  const hasNone = session.passkeys.count === 0;
  if (!hasNone && !(await cameByLink().catch(() => false))) return null;
  const reason = hindrance();
  const text = h("span", null, h("strong", null, hasNone ? "You have no passkey yet. " : "No passkey on this device? "), reason ?? "Add one now, so that you can sign in again without a new link.");
  return h("div", { class: "banner", role: "note" }, text, !reason && button("Add a passkey", add, "primary"));
}

function list(username, whenEmpty) {
  const isOwn = username === session.username && !session.impersonator;
  return loaded(async (reload) => {
    const passkeys = await get(path`/users/${username}/passkeys`);
    const done = (message) => () => (isOwn ? changed(message) : reload().then(() => toast(message)));
    const rename = (passkey) =>
      ask({
        title: "Rename passkey",
        body: nameField(passkey.name),
        action: "Save",
        submit: (form) => send("PATCH", pathOf(username, passkey), { name: form.get("name").trim() }),
        done: done("Passkey renamed."),
      });
    const last = isOwn ? "This is your last passkey. Unless you add another, you cannot sign in again without a new invitation." : `This is ${username}’s last passkey. Invite them again, so that they can add another.`;
    const remove = (passkey) =>
      ask({
        title: `Remove “${passkey.name}”?`,
        body: [h("p", null, "It stops working at once, and other browsers that signed in with it are signed out. This cannot be undone."), passkeys.length === 1 && h("p", { class: "warning" }, last)],
        action: "Remove",
        danger: true,
        submit: () => send("DELETE", pathOf(username, passkey)),
        done: done("Passkey removed."),
      });
    const columns = {
      Passkey: ({ name }) => h("strong", null, name),
      Added: ({ created }) => when(created),
      "Last used": ({ last_used }) => when(last_used),
      Actions: (each) => [isOwn && button("Rename", () => rename(each), null, `Rename ${each.name}`), button("Remove", () => remove(each), "danger", `Remove ${each.name}`)],
    };
    return table(passkeys, columns, whenEmpty);
  });
}

export function myPasskeys() {
  // With none, the offer above says all this.
  const reason = (session.passkeys.count > 0 || session.impersonator) && hindrance();
  const adder = session.passkeys.count > 0 && !reason && button("Add a passkey", add, "primary");
  return [
    title("Passkeys", "How you sign in here. Keep a second one, in case you lose a device.", adder),
    reason ? h("p", { class: "warning" }, reason) : null,
    card(null, null, list(session.username, "No passkeys yet.")),
  ];
}

export const passkeysCard = (username, inviter) =>
  card("Passkeys", "If one is lost, remove it and invite them again. Only they can add one.", list(username, "No passkeys."), inviter);
