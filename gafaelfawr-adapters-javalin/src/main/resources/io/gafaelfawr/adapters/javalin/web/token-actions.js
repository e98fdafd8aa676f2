// Creating, editing and revoking tokens.
import { address, can, path, send, session } from "./api.js";
import { button, chips, exactly, facts, h, toast, when } from "./dom.js";
import { ask, expiry, expiryPicker, field, scopePicker, showSecret, usernameField } from "./forms.js";
import { lockoutWarning } from "./lockout.js";

const KINDS = { user: "User token", service: "Service token", session: "Browser session", notebook: "Notebook", internal: "Delegated", oidc: "Sign-in" };
const NAMED_AT_MOST = 8;

const pathOf = (token) => path`/users/${token.username}/tokens/${token.token}`;

export const tokenCount = (count) => `${count} ${count === 1 ? "token" : "tokens"}`;

/** Returns what a person would call a token. */
export function nameOf(token) {
  if (token.token_name) return token.token_name;
  if (token.browser) return token.browser;
  if (token.token_type === "service") return `Service token of ${token.username}`;
  const holder = token.service ?? token.client;
  return holder ? `${KINDS[token.token_type]} to ${holder}` : KINDS[token.token_type];
}

/** Only user tokens have names of their own, so any other is told from its like by its key. */
const uniqueNameOf = (token) => token.token_name ?? `${nameOf(token)} (${token.token})`;

export const actionsOn = (token, isCurrent, reload) => [
  can("admin:token") && token.token_type === "user" && button("Edit", () => edit(token, reload), null, `Edit ${uniqueNameOf(token)}`),
  button("Revoke", () => revoke(token, isCurrent, reload), "danger", `Revoke ${uniqueNameOf(token)}`),
];

const nameField = (value) => field("Name", "name", { required: true, maxlength: 64, value }, "What it is for, such as “laptop”.");
const chosen = (form) => ({ token_name: form.get("name") ?? undefined, scopes: form.getAll("scopes"), expires: expiry(form) });
const ifNoScopes = (form) => !form.has("scopes") && "This token has no scopes. It proves whose it is, but every application that asks for a scope will refuse it.";

function showToken({ token }, done) {
  const curl = `curl -H "Authorization: Bearer ${token}" ${address("/auth/api/v1/user-info")}`;
  showSecret("Your new token", token, [h("p", null, "To try it:"), h("pre", null, curl)], done);
}

export function createOwn(reload) {
  ask({
    title: "Create a token",
    body: [nameField(), scopePicker("What it may do", [], session.scopes), expiryPicker("Expires")],
    action: "Create",
    warn: ifNoScopes,
    submit: (form) => send("POST", path`/users/${session.username}/tokens`, chosen(form)),
    done: (created) => showToken(created, reload),
  });
}

export function createForService(reload) {
  ask({
    title: "Create a service token",
    body: [usernameField("Bot", { value: "bot-" }, "A username that begins with bot-."), scopePicker("What it may do"), expiryPicker("Expires", null)],
    action: "Create",
    warn: ifNoScopes,
    submit: (form) => send("POST", "/tokens", { ...chosen(form), username: form.get("username").trim(), token_type: "service" }),
    done: (created) => showToken(created, reload),
  });
}

function edit(token, reload) {
  ask({
    title: "Edit token",
    body: [nameField(token.token_name), scopePicker("What it may do", token.scopes), expiryPicker("Expires", token.expires ?? null)],
    action: "Save",
    warn: (form) => token.scopes.length > 0 && ifNoScopes(form),
    submit: (form) => send("PATCH", pathOf(token), chosen(form)),
    done: () => reload().then(() => toast("Token saved.")),
  });
}

function revoke(token, isCurrent, reload) {
  ask({
    title: `Revoke “${nameOf(token)}”?`,
    body: [
      h("p", null, "It stops working at once, with every token derived from it. This cannot be undone.", isCurrent && " It is this browser’s own session."),
      isCurrent && !session.impersonator && lockoutWarning(),
      facts([["Key", h("code", null, token.token)], ["Scopes", chips(token.scopes)], ["Made", exactly(token.created)], !isCurrent && ["Last used", when(token.last_used)]].filter(Boolean)),
    ],
    action: "Revoke",
    danger: true,
    submit: () => send("DELETE", pathOf(token)),
    done: () => (isCurrent ? location.assign(address(session.impersonator ? "/auth/tokens" : "/logout")) : reload().then(() => toast("Token revoked."))),
  });
}

function listOf(tokens) {
  const rest = tokens.length - NAMED_AT_MOST;
  return [...tokens.slice(0, NAMED_AT_MOST).map(uniqueNameOf), ...(rest > 0 ? [`and ${rest} more`] : [])];
}

/** Revokes tokens in turn, parents before their children. Trying again sends only those that failed. */
export function revokeSeveral(tokens, all, reload) {
  const parents = new Map(all.map(({ token, parent }) => [token, parent]));
  const revoked = new Set();
  const isGone = (key) => key != null && (revoked.has(key) || isGone(parents.get(key)));
  const gone = () => tokens.filter(({ token }) => isGone(token)).length;
  const progress = h("progress", { max: tokens.length, value: 0, hidden: true, "aria-label": "Tokens revoked" });

  async function submit() {
    const reasons = new Set();
    progress.hidden = false;
    for (const token of tokens) {
      // Closing the dialog stops the work.
      if (!progress.isConnected) break;
      try {
        if (!isGone(token.token)) await send("DELETE", pathOf(token));
        revoked.add(token.token);
      } catch (error) {
        if (error.type === "not_found") revoked.add(token.token);
        else reasons.add(error.message);
      }
      progress.value = revoked.size;
    }
    await reload();
    if (reasons.size > 0 && progress.isConnected) {
      const left = listOf(tokens.filter(({ token }) => !isGone(token)));
      throw new Error(`Revoked ${gone()} of ${tokens.length}. Not revoked: ${left.join(", ")}. ${[...reasons].join(" ")}`);
    }
  }

  ask({
    title: `Revoke ${tokenCount(tokens.length)}?`,
    body: [h("ul", null, listOf(tokens).map((name) => h("li", null, name))), h("p", null, "Each stops working at once, with every token derived from it. This cannot be undone."), progress],
    action: "Revoke",
    danger: true,
    submit,
    done: () => toast(gone() === tokens.length ? `Revoked ${tokenCount(gone())}.` : `Stopped after revoking ${gone()} of ${tokens.length}.`),
  });
}
