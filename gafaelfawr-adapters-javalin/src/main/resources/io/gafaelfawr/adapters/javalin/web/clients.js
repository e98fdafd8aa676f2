// For administrators: OpenID Connect clients.
import { get, path, send } from "./api.js";
import { chosenClient, clientFields, grantNames, harmOfChange, newClientFields, urisOf } from "./client-form.js";
import { button, card, chip, chips, h, loaded, muted, table, title, toast } from "./dom.js";
import { ask, showSecret } from "./forms.js";

export function clients() {
  const target = (client) => path`/oidc-clients/${client.id}`;
  const reveal = (client) => showSecret(`Secret of ${client.id}`, client.secret, null, list.reload);
  const saved = (client) => (client.secret ? reveal(client) : list.reload().then(() => toast(`Saved ${client.id}.`)));

  const register = () =>
    ask({
      title: "Register a client",
      body: newClientFields(),
      action: "Register",
      submit: (form) => send("POST", "/oidc-clients", { id: form.get("client").trim() || undefined, ...chosenClient(form) }),
      done: saved,
    });
  const edit = (client) =>
    ask({
      title: `Edit ${client.id}`,
      body: clientFields(client),
      action: "Save",
      warn: (form) => harmOfChange(form, client),
      submit: async (form) => {
        const changed = await send("PATCH", target(client), chosenClient(form, client));
        // A client that was public has no secret, and could do nothing until it was given one.
        return client.public && !changed.public ? send("POST", `${target(client)}/secret`) : changed;
      },
      done: saved,
    });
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
    Client: (client) => [h("strong", null, client.id), " ", client.public && chip("public", "word"), h("small", null, client.description)],
    "Sign-in": (client) => [urisOf(client).map((uri) => h("div", null, uri)), h("small", null, grantNames(client).join(", "))],
    Notes: (client) => [client.notes, client.last_modified_by && h("small", null, `Last changed by ${client.last_modified_by}`)],
    "May carry": (client) => chips(client.scopes),
    Requires: (client) => chips(client.required_scopes),
    Actions: (client) =>
      client.configured
        ? h("span", { class: "word" }, muted("In the configuration"))
        : [["Edit", edit], !client.public && ["New secret", renew], ["Delete", remove, "danger"]].filter(Boolean).map(([label, act, kind]) => button(label, () => act(client), kind, `${label} ${client.id}`)),
  };
  const list = loaded(async () => table(await get("/oidc-clients"), columns, "No clients yet."));
  return [title("OpenID Connect clients", "Applications and command lines that sign their users in here.", button("Register client", register, "primary")), card(null, null, list)];
}
