// For administrators: finding, adding and inviting people, and who each one is.
import { address, get, path, send, session, site } from "./api.js";
import { button, card, exactly, facts, go, groupLink, h, loaded, muted, table, title, toast, userLink, when } from "./dom.js";
import { ask, expiry, expiryPicker, field, usernameField } from "./forms.js";
import { ifLinksWork, invite, linkButton, showInvitation } from "./links.js";
import { lockoutWarning } from "./lockout.js";
import { LOGIN_COLUMNS, providerAccount } from "./logins.js";
import { ending, groupField, membershipActions, putMember } from "./members.js";
import { paged, searchField } from "./paged.js";

const pathOf = (username) => path`/people/${username}`;
const find = (username) => get(pathOf(username)).catch((error) => (error.type === "not_found" ? null : Promise.reject(error)));
const contactFields = (person) => [field("Name", "name", { value: person?.name }), field("Email", "email", { type: "email", value: person?.email }, "Both count where the login provider and the directory give none.")];
const putContact = (username, form) => send("PUT", pathOf(username), { name: form.get("name"), email: form.get("email") });

/** Asks for a new person, adds them, and gives done() what finish() makes of their username. */
function newcomer(title, action, finish, done) {
  let added;
  async function submit(form) {
    const username = form.get("username").trim();
    const group = form.get("group").trim();
    // Going on would give a newcomer someone else's account.
    if (username !== added && (await find(username))) throw new Error(`Someone here is already called ${username}. Choose another username, or open their page.`);
    if (group) await get(path`/managed-groups/${group}?members=false`);
    await putContact(username, form);
    added = username;
    if (group) await putMember(group, username);
    return finish(username);
  }
  ask({ title, body: [usernameField("Username"), contactFields(), groupField("Group", null, "They may do what their groups may. You can add groups later.")], action, submit, done });
}

/** With storage that keeps no people, the history of tokens says who has been here. */
const recentSessions = () =>
  loaded(async () => {
    const logins = await get("/history/token-changes?token_type=session&limit=100");
    const latest = logins.filter(({ action, impersonator }) => action === "create" && !impersonator)
      .filter((login, index, all) => all.findIndex(({ username }) => username === login.username) === index);
    return table(latest.slice(0, 15), { User: ({ username }) => userLink(username), "Signed in": (login) => when(login.event_time) }, "Nobody has signed in yet.");
  });

export function everyone() {
  const columns = {
    Person: ({ username, name }) => [h("strong", null, userLink(username)), h("small", null, name)],
    Email: ({ email }) => email ?? muted("None"),
    "Signed in": (person) => when(person.last_login),
  };
  const list = site.people ? paged("/people", columns, "Nobody is here yet.") : recentSessions();
  const search = site.people ? searchField("Search by username, name or email", list) : field("Username", "search");

  // Bots, and names that nobody has used yet, have a page but are in no list.
  function onsubmit(event) {
    event.preventDefault();
    const text = search.control.value.trim().toLowerCase();
    if (/^[a-z0-9][a-z0-9._-]+$/.test(text)) go(path`#/people/${text}`);
    else toast("Type a whole username first.");
  }
  // Enter only searches, unless there is no list to search.
  const form = h("form", { class: "filters search", role: "search", onsubmit: site.people ? (event) => event.preventDefault() : onsubmit }, search, button("Open this username", onsubmit));

  const add = () => newcomer("Add a person", "Add", (username) => username, (username) => go(path`#/people/${username}`, `Added ${username}.`));
  const welcome = () => newcomer("Invite someone", "Make invitation", invite, (made) => showInvitation(made, () => go(path`#/people/${made.username}`)));
  const [inviter, linker] = ifLinksWork(site.people && button("Invite", welcome, "primary"), linkButton());
  return [title("People", "Everyone who has signed in or been added, the newest first.", inviter, site.people && button("Add person", add), linker), card(null, null, [form, list])];
}

export function inviteButton(username, label = "Invite") {
  const make = () =>
    ask({
      title: `Invite ${username}?`,
      body: h("p", null, `Whoever accepts is signed in as ${username}, and may do what their groups may.`),
      action: "Make invitation",
      submit: () => invite(username),
      done: (made) => showInvitation(made),
    });
  return button(label, make);
}

const rename = (username) =>
  ask({
    title: `Rename ${username}`,
    body: [
      usernameField("New username"),
      h("p", null, "They keep their UID, groups and account. Their tokens are revoked, so they must sign in again. The old name stays taken, and applications keep what they hold under it."),
      site.links && h("p", null, session.passkeys ? "Their passkeys go on working. If they have none, invite them again." : "They will need a new invitation."),
      username === session.username && [h("p", { class: "warning" }, "This is you. You will be signed out."), lockoutWarning()],
    ],
    action: "Rename",
    danger: true,
    submit: (form) => send("POST", `${pathOf(username)}/rename`, { username: form.get("username").trim() }),
    done: (renamed) => (username === session.username ? location.assign(address("/logout")) : go(path`#/people/${renamed.username}`, `Renamed to ${renamed.username}.`)),
  });

/** Returns the cards that say who a person is and which groups they are in. */
export const personCards = (username) =>
  loaded(async (reload) => {
    const person = await find(username);
    const edit = () =>
      ask({ title: `${person ? "Edit" : "Add"} ${username}`, body: contactFields(person), action: "Save", submit: (form) => putContact(username, form), done: () => reload().then(() => toast("Saved.")) });
    if (!person) return card("Person", `${username} is not in the list of people.`, null, button("Add person", edit));
    const join = () =>
      ask({
        title: `Add ${username} to a group`,
        body: [groupField("Group", { required: true }), expiryPicker("Membership ends", null)],
        action: "Add",
        submit: (form) => putMember(form.get("group").trim(), username, expiry(form)),
        done: () => reload().then(() => toast("Added to the group.")),
      });
    const others = [person.username, ...person.other_usernames].filter((name) => name !== username);
    const details = [
      ["Name", person.name],
      ["Email", person.email],
      others.length > 0 && ["Also known as", others.join(", ")],
      person.former_usernames.length > 0 && ["Formerly", person.former_usernames.join(", ")],
      ["Identities", person.identities.length ? person.identities.map((each) => h("div", null, providerAccount(each))) : null],
      ["First sign-in", person.first_login ? exactly(person.first_login) : muted("Never")],
      ["Last sign-in", when(person.last_login)],
    ];
    const columns = { Group: ({ name }) => groupLink(name), Ends: ending, Actions: ({ name, expires }) => membershipActions(name, username, expires, name, reload) };
    return [
      card("Person", null, facts(details.filter(Boolean)), button("Edit person", edit), button("Rename", () => rename(username))),
      card("Managed groups", null, h("div", { class: person.groups.length > 10 && "long" }, table(person.groups, columns, "In no managed group.")), button("Add to group", join)),
    ];
  });

export function loginsCard(username) {
  const columns = { When: (login) => h("time", null, exactly(login.event_time)), ...LOGIN_COLUMNS };
  return card("Logins", null, paged(path`/users/${username}/login-history`, columns, "No logins yet.", { turns: ["Newer", "Older"] }));
}
