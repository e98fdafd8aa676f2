// Adding people to a managed group, and removing them.
import { get, path, send } from "./api.js";
import { button, exactly, h, muted, toast } from "./dom.js";
import { ask, expiry, expiryPicker, field } from "./forms.js";
import { onPause } from "./paged.js";

const NAMED_AT_MOST = 20;

const pathOf = (group, username) => path`/managed-groups/${group}/members/${username}`;
const some = (names) => names.slice(0, NAMED_AT_MOST).join(", ") + (names.length > NAMED_AT_MOST ? ` and ${names.length - NAMED_AT_MOST} more` : "");
const counted = (count) => `${count.toLocaleString()} ${count === 1 ? "person" : "people"}`;

export const putMember = (group, username, expires = null) => send("PUT", pathOf(group, username), { expires });
export const ending = ({ expires }) => (expires ? h("time", null, exactly(expires)) : muted("Never"));

/** Returns the usernames in text from a mail, a chat or a spreadsheet. The server judges each. */
export function usernamesIn(text) {
  const words = text
    .replace(/\p{Cf}/gu, "")
    .replace(/(?<=\S) +(and|&) +(?=\S)/g, ",")
    .replace(/^[ \t]*\d+[.)](?=\s)/gm, "")
    .split(/[\s,;:|/，；、•·]+/)
    .map((word) => word.replace(/^[\p{P}`<>]+|[\p{P}`<>]+$/gu, "").replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
  return [...new Set(words.filter(Boolean))];
}

/** Returns a field for a managed group's name, which suggests those that match. */
export function groupField(label, attributes, hint) {
  const options = h("datalist", { id: "group-names" });
  // Suggestions only save typing, so the field does without them if they cannot be had.
  const suggest = (text) =>
    get(path`/managed-groups?members=false&limit=20&q=${text}`).then((groups) => options.replaceChildren(...groups.map(({ name }) => h("option", { value: name }))), () => {});
  suggest("");
  const input = field(label, "group", { list: options.id, autocapitalize: "none", spellcheck: "false", oninput: onPause(suggest), ...attributes }, hint);
  input.append(options);
  return input;
}

/** Returns the buttons for one membership. Its name tells them from those of the other rows. */
export function membershipActions(group, username, expires, name, reload) {
  const change = () =>
    ask({
      title: `${username} in ${group}`,
      body: expiryPicker("Membership ends", expires),
      action: "Save",
      submit: (form) => putMember(group, username, form.get("expiry") === "keep" ? expires : expiry(form)),
      done: () => reload().then(() => toast("Membership saved.")),
    });
  const remove = () =>
    ask({
      title: `Remove ${username} from ${group}?`,
      body: h("p", null, "Within a second, their sessions and tokens lose what only this group gave them."),
      action: "Remove",
      danger: true,
      submit: () => send("DELETE", pathOf(group, username)),
      done: () => reload().then(() => toast(`Removed ${username} from ${group}.`)),
    });
  return [button("Change end", change, null, `Change end of ${name}`), button("Remove", remove, "danger", `Remove ${name}`)];
}

/** Asks for a list of usernames and acts on each. Those that fail stay in the box, to be mended. */
function forEachPasted({ title, more, action, past, danger, act, reload }) {
  const preview = h("small");
  const showPreview = () => {
    const names = usernamesIn(box.value);
    preview.textContent = names.length ? `${counted(names.length)}: ${some(names)}` : "Type one, or paste a list: by lines, commas, spaces or the like.";
  };
  const box = h("textarea", { name: "usernames", rows: 5, required: true, autocapitalize: "none", spellcheck: "false", oninput: showPreview });
  const progress = h("progress", { hidden: true, "aria-label": "Progress" });
  let succeeded = 0;

  async function submit(form) {
    const names = usernamesIn(box.value);
    if (!names.length) throw new Error("There is no username in that.");
    const failures = new Map();
    Object.assign(progress, { hidden: false, max: names.length, value: 0 });
    for (const name of names) {
      // Closing the dialog stops the work.
      if (!progress.isConnected) break;
      await act(name, form).then(() => succeeded++, ({ message }) => failures.set(message, [...(failures.get(message) ?? []), name]));
      progress.value++;
    }
    progress.hidden = true;
    await reload();
    if (!failures.size || !progress.isConnected) return;
    box.value = [...failures.values()].flat().join("\n");
    showPreview();
    const reasons = [...failures].map(([reason, failed]) => `Not ${past.toLowerCase()}: ${some(failed)} (${reason})`);
    throw new Error([`${past} ${counted(succeeded)}. The others are still in the box.`, ...reasons.slice(0, NAMED_AT_MOST)].join("\n"));
  }

  showPreview();
  const body = [h("label", { class: "field" }, h("span", null, "Usernames"), box, preview), more, progress];
  ask({ title, body, action, danger, submit, done: () => toast(`${past} ${counted(succeeded)}.`) });
}

export const addMembers = (group, reload) =>
  forEachPasted({
    title: `Add members to ${group}`,
    more: [expiryPicker("Membership ends", null), h("small", null, "They need not have signed in yet. Anyone who is already a member gets this end.")],
    action: "Add",
    past: "Added",
    act: (name, form) => putMember(group, name, expiry(form)),
    reload,
  });

export const removeMembers = (group, reload) =>
  forEachPasted({ title: `Remove members from ${group}`, action: "Remove", past: "Removed", danger: true, act: (name) => send("DELETE", pathOf(group, name)), reload });
