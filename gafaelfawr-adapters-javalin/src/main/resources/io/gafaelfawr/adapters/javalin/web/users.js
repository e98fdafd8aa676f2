// For administrators: acting on a user's account, and on the list of administrators.
import { address, can, get, path, send, session, site } from "./api.js";
import { button, card, chip, exactly, facts, go, h, loaded, table, title, toast, userLink } from "./dom.js";
import { ask, checkbox, expiry, expiryPicker, field, usernameField } from "./forms.js";
import { ifLinksWork, linkButton } from "./links.js";
import { lockoutWarning } from "./lockout.js";
import { passkeysCard } from "./passkeys.js";
import { everyone, inviteButton, loginsCard, personCards } from "./people.js";
import { identity } from "./profile.js";
import { tokenList } from "./tokens.js";

export const users = (username) => (username ? oneUser(username) : everyone());

function oneUser(username) {
  const tokens = tokenList(username);
  const isSelf = username === session.username;
  const impersonate = () =>
    ask({
      title: `Impersonate ${username}?`,
      body: h("p", null, "Every application will treat this browser as theirs until you stop. What you do is recorded under both names."),
      action: "Impersonate",
      submit: () => send("PUT", "/impersonation", { username }),
      done: () => location.assign(address("/auth/tokens")),
    });
  const revokeAll = () =>
    ask({
      title: `Revoke all of ${username}’s tokens?`,
      body: [
        h("p", null, "They are signed out everywhere, and their scripts and notebooks stop working. This cannot be undone."),
        session.passkeys && h("p", null, "Their passkeys still sign them in, until you remove those too."),
        isSelf && lockoutWarning(),
      ],
      action: "Revoke all",
      danger: true,
      submit: () => send("DELETE", path`/users/${username}/tokens`),
      done: () => tokens.reload().then(() => toast("All tokens revoked.")),
    });
  const remove = () =>
    ask({
      title: `Delete ${username}?`,
      body: [
        h("p", null, "Their tokens are revoked, they stop being an administrator, and any freeze is lifted. They leave every managed group. Whoever next signs in with this username gets it. This cannot be undone."),
        h("p", null, "The username keeps its history and any allocated UID, and applications keep what they hold under it."),
        session.passkeys && h("p", null, "Their passkeys are removed."),
        isSelf && site.links && h("p", { class: "warning" }, "This is you. You cannot sign in again without a new invitation."),
      ],
      action: "Delete and free the name",
      danger: true,
      submit: () => send("DELETE", path`/users/${username}`),
      done: () => go("#/people", `Deleted ${username}.`),
    });
  const isPerson = !username.startsWith("bot-");
  const inDirectory = site.directory && can("admin:userinfo") && isPerson;
  return [
    title(username, null, isPerson && ifLinksWork(inviteButton(username), linkButton(username)), button("Impersonate", impersonate), button("Revoke all tokens", revokeAll, "danger"), button("Delete user", remove, "danger")),
    site.people && isPerson && personCards(username),
    account(username),
    session.passkeys && isPerson && passkeysCard(username, inviteButton(username, "Invite again")),
    inDirectory && card("Directory", null, directoryEntry(username)),
    tokens,
    site.people && isPerson && loginsCard(username),
  ];
}

function directoryEntry(username) {
  return loaded(async () => {
    const [user, { listed }] = await Promise.all([get(path`/users/${username}`), get(path`/users/${username}/directory`)]);
    if (listed) return identity(user);
    const hasMore = user.uid != null || user.groups?.length > 0;
    return [h("p", { class: "warning" }, `The directory has no entry for ${username}.`, hasMore && " What follows comes from groups that list the name, and from allocated IDs."), hasMore && identity(user)];
  });
}

function account(username) {
  const target = path`/users/${username}/account`;
  return loaded(async (reload) => {
    const { frozen, expires = null, reason, known } = await get(target);
    const unseen = `Nobody named ${username} has been seen here. Check the spelling.`;
    const change = () =>
      ask({
        title: `Account of ${username}`,
        body: [
          checkbox("frozen", "yes", frozen, "Frozen", "They cannot sign in, and their tokens are refused until you undo this."),
          expiryPicker("Account expires", expires),
          field("Reason", "reason", { value: reason }, "The user can read this, on the page that refuses them."),
          username === session.username && h("p", { class: "warning" }, "This is you. Once your account is frozen or has expired, only another administrator or the site’s operator can let you in."),
        ],
        action: "Save",
        warn: (form) => !known && (form.has("frozen") || form.get("expiry") !== "never") && `${unseen} This will apply to whoever first signs in with that name.`,
        submit: (form) => send("PUT", target, { frozen: form.has("frozen"), expires: form.get("expiry") === "keep" ? expires : expiry(form), reason: form.get("reason") }),
        done: () => reload().then(() => toast(known ? "Account saved." : `Saved, but nobody named ${username} has been seen.`)),
      });
    const status = frozen ? chip("Frozen", "warn") : expires && expires < Date.now() / 1000 ? chip("Expired", "warn") : chip(known ? "Active" : "Never seen");
    return card("Account", null, [!known && h("p", { class: "warning" }, unseen), facts([["Status", status], ["Expires", expires ? exactly(expires) : "Never"], ["Reason", reason]])], button("Freeze or expire", change));
  });
}

export function administrators() {
  const remove = (username) =>
    ask({
      title: `Remove ${username} as an administrator?`,
      body: h("p", null, "Their present sessions keep their scopes until you revoke them."),
      action: "Remove",
      danger: true,
      submit: () => send("DELETE", path`/admins/${username}`),
      done: list.reload,
    });
  const add = () =>
    ask({
      title: "Add an administrator",
      body: usernameField("Username", null, "It takes effect when they next sign in."),
      action: "Add",
      submit: (form) => send("POST", "/admins", { username: form.get("username").trim() }),
      done: list.reload,
    });
  const adder = button("Add administrator", add, "primary");
  const list = loaded(async () => {
    let admins;
    try {
      admins = await get("/admins");
    } catch (error) {
      if (error.type !== "not_supported") throw error;
      adder.remove();
      return h("p", { class: "empty" }, `${error.message}.`);
    }
    const actions = ({ username }) => admins.length > 1 && button("Remove", () => remove(username), "danger", `Remove ${username}`);
    return table(admins, { User: ({ username }) => userLink(username), Actions: actions }, "There are no administrators.");
  });
  return [title("Administrators", "Their sessions can manage every token and account.", adder), card(null, null, list)];
}
