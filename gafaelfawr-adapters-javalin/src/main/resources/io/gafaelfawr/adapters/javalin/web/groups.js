// Managed groups: all for an administrator, and for anyone else those that they own.
import { can, get, path, send } from "./api.js";
import { button, card, chip, chips, facts, go, groupLink, h, loaded, muted, title, toast, userLink } from "./dom.js";
import { ask, checkbox, field, scopePicker } from "./forms.js";
import { addMembers, ending, membershipActions, removeMembers, usernamesIn } from "./members.js";
import { paged, searchField } from "./paged.js";

export const groups = (name) => (name ? oneGroup(name) : allGroups());

const person = (username) => (can("admin:token") ? userLink(username) : username);

function owners({ owners: { users, groups: names } }) {
  const all = [...users.map((username) => h("span", null, person(username))), ...names.map((name) => chip(`members of ${name}`))];
  return all.length ? h("span", { class: "chips spaced" }, all) : muted("None");
}

const fields = (group) => [
  field("Name", "name", { required: true, autocapitalize: "none", spellcheck: "false", value: group?.name }, group?.gid && "Under a new name it keeps its GID."),
  field("Description", "description", { value: group?.description }),
  scopePicker("Scopes that members get", group?.scopes),
  field("Owners", "owners", { autocapitalize: "none", value: group?.owners.users.join(", ") }, "Usernames of those who may add and remove members."),
  field("Owning groups", "owning", { autocapitalize: "none", value: group?.owners.groups.join(", ") }, "Their members are owners too."),
];

const chosen = (form) => ({
  name: form.get("name").trim(),
  description: form.get("description").trim() || null,
  scopes: form.getAll("scopes"),
  owners: { users: usernamesIn(form.get("owners")), groups: form.get("owning").split(/[\s,;]+/).filter(Boolean) },
});

function create() {
  const revive = checkbox("revive", "yes", false, "Take the name of a former group", "Members get its GID, and so whatever files bear that.");
  revive.hidden = true;
  ask({
    title: "Create a group",
    body: [fields(), revive],
    action: "Create",
    submit: (form) =>
      send("POST", "/managed-groups", { ...chosen(form), revive: form.has("revive") }).catch((error) => {
        revive.hidden &&= !(error.type === "name_taken" && error.message.includes("revive"));
        throw error;
      }),
    done: ({ name }) => go(path`#/groups/${name}`, `Created ${name}.`),
  });
}

function allGroups() {
  const columns = {
    Group: ({ name, description }) => [h("strong", null, groupLink(name)), h("small", null, description)],
    Scopes: ({ scopes }) => chips(scopes),
    Owners: owners,
  };
  const isAdmin = can("admin:token");
  const list = paged("/managed-groups", columns, isAdmin ? "No groups yet." : "You own no groups.", { always: [["members", false]] });
  return [
    title("Groups", isAdmin ? "A group gives its members scopes. A change takes effect within a second." : "The groups whose members you look after.", isAdmin && button("Create group", create, "primary")),
    card(null, null, [h("div", { class: "filters search", role: "search" }, searchField("Search by name or description", list)), list]),
  ];
}

function oneGroup(name) {
  const target = path`/managed-groups/${name}`;
  const remove = () =>
    ask({
      title: `Delete ${name}?`,
      body: h("p", null, "Within a second, its members lose what only this group gave them. The list of members cannot be brought back, and the name stays taken."),
      action: "Delete",
      danger: true,
      submit: () => send("DELETE", target),
      done: () => go("#/groups", `Deleted ${name}.`),
    });
  const edit = (group) =>
    ask({
      title: `Edit ${name}`,
      body: fields(group),
      action: "Save",
      // Only what was changed is sent, so that a colleague's change to the rest stands.
      submit: (form) => send("PATCH", `${target}?members=false`, Object.fromEntries(Object.entries(chosen(form)).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(group[key])))),
      done: (saved) => (saved.name === name ? content.reload().then(() => toast("Group saved.")) : go(path`#/groups/${saved.name}`, `Renamed to ${saved.name}.`)),
    });
  const content = loaded(async () => {
    const group = await get(`${target}?members=false`);
    const columns = {
      Member: ({ username }) => person(username),
      Ends: ending,
      Actions: ({ username, expires }) => membershipActions(name, username, expires, username, members.reload),
    };
    const members = paged(`${target}/members`, columns, "No members yet.");
    const details = [["Description", group.description], ["Scopes", chips(group.scopes)], ["Owners", owners(group)], ["GID", group.gid]];
    const changes = can("admin:token") ? [button("Edit group", () => edit(group)), button("Delete group", remove, "danger")] : [];
    return [
      card("Details", null, facts(details), ...changes),
      card("Members", "The newest first.", members, button("Add members", () => addMembers(name, members.reload), "primary"), button("Remove members", () => removeMembers(name, members.reload))),
    ];
  });
  return [title(name, "A managed group."), content];
}
