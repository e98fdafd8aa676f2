// For administrators: OpenID Connect clients.
import { get, path, send, session } from "./api.js";
import { button, card, chips, h, loaded, muted, table, title } from "./dom.js";
import { ask, field, scopePicker, showSecret } from "./forms.js";

export function clients() {
  const target = (client) => path`/oidc-clients/${client.id}`;
  const reveal = (client) => showSecret(`Secret of ${client.id}`, client.secret, null, list.reload);
  const lines = (label, name, rows, text) => h("label", { class: "field" }, h("span", null, label), h("textarea", { name, rows }, text));
  const fields = (client = {}) => [
    field("Redirect URI", "uri", { type: "url", required: true, value: client.return_uri }, "HTTPS, and exactly as the application sends it."),
    lines("Description", "description", 1, client.description),
    lines("Notes", "notes", 3, client.notes),
    scopePicker("Scopes that a user must have", client.required_scopes),
  ];
  // The picker offers only known scopes, and saving must not drop a requirement that it did not show.
  const unlisted = (client) => client.required_scopes.filter((scope) => !session.config.scopes.some(({ name }) => name === scope));
  const chosen = (form, kept = []) => ({
    return_uri: form.get("uri"),
    description: form.get("description") || null,
    notes: form.get("notes") || null,
    required_scopes: [...form.getAll("scopes"), ...kept],
  });

  const register = () =>
    ask({
      title: "Register a client",
      body: [field("Client ID", "client", {}, "Leave it empty for a random one."), fields()],
      action: "Register",
      submit: (form) => send("POST", "/oidc-clients", { id: form.get("client").trim() || undefined, ...chosen(form) }),
      done: reveal,
    });
  const edit = (client) =>
    ask({ title: `Edit ${client.id}`, body: fields(client), action: "Save", submit: (form) => send("PATCH", target(client), chosen(form, unlisted(client))), done: list.reload });
  const renew = (client) =>
    ask({
      title: `Give ${client.id} a new secret?`,
      body: h("p", null, "The old one stops working at once."),
      action: "Replace",
      danger: true,
      submit: () => send("POST", `${target(client)}/secret`),
      done: reveal,
    });
  const remove = (client) =>
    ask({
      title: `Delete ${client.id}?`,
      body: h("p", null, "Nobody will be able to sign in to it."),
      action: "Delete",
      danger: true,
      submit: () => send("DELETE", target(client)),
      done: list.reload,
    });

  const columns = {
    Client: (client) => [h("strong", null, client.id), h("small", null, client.description)],
    "Redirect URI": (client) => client.return_uri,
    Notes: (client) => [client.notes, client.last_modified_by && h("small", null, `Last changed by ${client.last_modified_by}`)],
    Requires: (client) => chips(client.required_scopes),
    Actions: (client) =>
      client.configured
        ? h("span", { class: "word" }, muted("In the configuration"))
        : [["Edit", edit], ["New secret", renew], ["Delete", remove, "danger"]].map(([label, act, kind]) => button(label, () => act(client), kind, `${label} ${client.id}`)),
  };
  const list = loaded(async () => table(await get("/oidc-clients"), columns, "No clients yet."));
  return [title("OpenID Connect clients", "Applications that sign their users in here.", button("Register client", register, "primary")), card(null, null, list)];
}
