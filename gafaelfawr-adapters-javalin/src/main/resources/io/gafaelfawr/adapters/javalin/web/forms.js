// Dialogs and form fields.
import { session } from "./api.js";
import { button, exactly, h } from "./dom.js";

export function field(label, name, attributes, hint) {
  return h("label", { class: "field" }, h("span", null, label), h("input", { name, autocomplete: "off", ...attributes }), hint && h("small", null, hint));
}

export const usernameField = (label, attributes, hint) =>
  field(label, "username", { required: true, autocapitalize: "none", spellcheck: "false", ...attributes }, hint);

export function select(label, name, options, chosen) {
  const items = options.map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  return h("label", { class: "field" }, h("span", null, label), h("select", { name }, items));
}

export function checkbox(name, value, checked, label, hint) {
  return h("label", { class: "choice" }, h("input", { type: "checkbox", name, value, checked }), h("span", null, label, h("small", null, hint)));
}

/** Offers the site's scopes with their descriptions, or only those that are allowed. */
export function scopePicker(legend, chosen = [], allowed, fieldName = "scopes") {
  const offered = session.config.scopes.filter(({ name }) => allowed?.includes(name) ?? true);
  return h("fieldset", null, h("legend", null, legend), offered.map(({ name, description }) => checkbox(fieldName, name, chosen.includes(name), name, description)));
}

/** Offers presets and a date. With a current value, null for never, keeping it is the default. */
export function expiryPicker(label, current) {
  const presets = [["7", "In 7 days"], ["30", "In 30 days"], ["90", "In 90 days"], ["365", "In a year"], ["date", "On a date…"], ["never", "Never"]];
  const menu = select(label, "expiry", current ? [["keep", `As now: ${exactly(current)}`], ...presets] : presets, current ? "keep" : current === null ? "never" : "30");
  const date = h("div");
  menu.addEventListener("change", ({ target }) =>
    date.replaceChildren(target.value === "date" ? field("Last day", "date", { type: "date", required: true }) : ""),
  );
  return [menu, date];
}

/** Returns an expiry picker's choice: epoch seconds, null for never, or undefined for no change. */
export function expiry(form) {
  const choice = form.get("expiry");
  if (choice === "keep") return undefined;
  if (choice === "never") return null;
  return Math.floor((choice === "date" ? new Date(`${form.get("date")}T23:59:59`).getTime() : Date.now() + choice * 86400000) / 1000);
}

function open(title, ...content) {
  const dialog = h("dialog", { "aria-label": title }, h("h2", null, title), content);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Asks in a dialog, which stays open with the error if submit() throws, and else runs done(). If
 * warn() gives a text, that is shown first, and it takes a second press to go on.
 */
export function ask({ title, body, action, danger, warn, submit, done }) {
  const warning = h("p", { class: "warning", role: "alert" });
  const error = h("p", { class: "error", role: "alert" });
  const confirm = h("button", { class: danger ? "primary danger" : "primary" }, action);
  const buttons = h("div", { class: "row buttons" }, button("Cancel", () => dialog.close()), confirm);
  const dialog = open(title, h("form", { onsubmit, oninput: () => caution("") }, body, warning, error, buttons));

  function caution(text) {
    warning.textContent = text;
    confirm.textContent = text ? `${action} anyway` : action;
  }

  async function onsubmit(event) {
    event.preventDefault();
    const form = new FormData(event.target);
    const doubt = !warning.textContent && warn?.(form);
    if (doubt) return caution(doubt);
    confirm.disabled = true;
    error.textContent = "";
    try {
      const result = await submit(form);
      dialog.close();
      done(result);
    } catch (failure) {
      error.textContent = failure.message;
      confirm.disabled = false;
      confirm.focus();
    }
  }
}

/** Shows a secret once. Closing the dialog takes it out of the page. */
export function showSecret(title, secret, more, done) {
  const shown = h("pre", { class: "secret" }, secret);
  const status = h("span", { class: "muted", role: "status" });
  async function copy() {
    try {
      await navigator.clipboard.writeText(secret);
      status.textContent = "Copied.";
    } catch {
      getSelection().selectAllChildren(shown);
      status.textContent = "Selected. Copy it with your keyboard or menu.";
    }
  }
  const dialog = open(
    title,
    h("p", null, "Copy it now, and keep it as you would a password. It cannot be shown again."),
    shown,
    h("div", { class: "row" }, button("Copy", copy, "primary"), status),
    more,
    h("div", { class: "row buttons" }, button("Done", () => dialog.close())),
  );
  dialog.addEventListener("close", done);
}
