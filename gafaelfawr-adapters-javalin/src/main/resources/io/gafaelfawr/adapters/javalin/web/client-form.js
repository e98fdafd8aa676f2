// The fields of an OpenID Connect client, and how they are read back.
import { session } from "./api.js";
import { h } from "./dom.js";
import { checkbox, field, scopePicker, select } from "./forms.js";

const CODE = "authorization_code";
const REFRESH = "refresh_token";
const DEVICE = "urn:ietf:params:oauth:grant-type:device_code";

const GRANTS = {
  [CODE]: ["Browser redirect", "The browser comes back to a redirect URI with an authorization code."],
  [DEVICE]: ["Device code", "The program shows a code, which its user types into any browser."],
  [REFRESH]: ["Refresh tokens", "Tokens last an hour, and each renewal checks the account again."],
};

const STARTS = {
  web: ["Web application", { grant_types: [CODE, REFRESH] }],
  cli: ["Command line", { public: true, grant_types: [DEVICE, REFRESH] }],
};

const grantsOf = (client) => client.grant_types ?? [CODE];
export const grantNames = (client) => grantsOf(client).map((grant) => GRANTS[grant]?.[0] ?? grant);
export const urisOf = (client) => (client.return_uri ? [client.return_uri] : (client.redirect_uris ?? []));

const area = (label, name, attributes, text, hint) =>
  h("label", { class: "field" }, h("span", null, label), h("textarea", { name, ...attributes }, text), hint && h("small", null, hint));
const uriList = (label, name, uris = [], hint) => area(label, name, { rows: Math.max(2, uris.length), spellcheck: "false", autocapitalize: "none" }, uris.join("\n"), hint);
const folded = (label, open, ...content) => h("details", { open: Boolean(open) }, h("summary", null, label), content);

const kind = (client) => [
  checkbox("public", "public", Boolean(client.public), "Public client", "It runs on its user’s own machine, so it has no secret and must use PKCE."),
  h("fieldset", null, h("legend", null, "How it gets tokens"), Object.entries(GRANTS).map(([grant, words]) => checkbox("grant_types", grant, grantsOf(client).includes(grant), ...words))),
];

/** Returns the fields that a client has whatever its kind, around those that say which kind it is. */
function fields(client, kindFields) {
  return [
    area("Description", "description", { rows: 1 }, client.description),
    kindFields,
    uriList("Redirect URIs", "redirect_uris", urisOf(client), "One a line, exactly as the application sends it: HTTPS, HTTP at 127.0.0.1 on any port, or an app’s own scheme. A device code needs none."),
    folded("Scopes", client.scopes?.length || client.required_scopes?.length, [
      scopePicker("Scopes that its tokens may carry", client.scopes),
      scopePicker("Scopes that a user must have", client.required_scopes, undefined, "required_scopes"),
    ]),
    folded("Logout", client.post_logout_redirect_uris?.length || client.backchannel_logout_uri, [
      uriList("Post-logout redirect URIs", "post_logout_redirect_uris", client.post_logout_redirect_uris, "One a line. Where it may have the browser sent after logging out."),
      field("Back-channel logout URI", "backchannel_logout_uri", { inputmode: "url", spellcheck: "false", value: client.backchannel_logout_uri }, "This site calls it when a user’s session ends."),
    ]),
    folded("More", client.return_uri || client.subject === "id" || client.notes, [
      select("It knows a user by (sub)", "subject", [["username", "Their username"], ["id", "Their ID, which a renaming keeps"]], client.subject ?? "username"),
      checkbox("return_uri", "return_uri", Boolean(client.return_uri), "Allow any query in the redirect URI", "For one HTTPS address, which is kept as the client’s return_uri."),
      area("Notes", "notes", { rows: 3 }, client.notes),
    ]),
  ];
}

export const clientFields = (client) => fields(client, kind(client));

/** A starting point sets only the kind of client, so choosing another loses nothing that was typed. */
export function newClientFields() {
  const menu = select("Starting point", "start", Object.entries(STARTS).map(([key, [label]]) => [key, label]), "web");
  const kindFields = h("div", null, kind(STARTS.web[1]));
  menu.addEventListener("change", ({ target }) => kindFields.replaceChildren(...kind(STARTS[target.value][1])));
  return [menu, field("Client ID", "client", {}, "Users see it when they are asked to allow the client. Leave it empty for a random one."), fields({}, kindFields)];
}

/** Returns a form's fields as the API takes them. */
export function chosenClient(form, old = {}) {
  const lines = (name) => form.get(name).split("\n").map((line) => line.trim()).filter(Boolean);
  // A picker offers only known scopes, and saving must not drop one that it did not show.
  const scopes = (name) => [...form.getAll(name), ...(old[name] ?? []).filter((scope) => !session.config.scopes.some((known) => known.name === scope))];
  const uris = lines("redirect_uris");
  if (!form.has("grant_types")) throw new Error("Choose how the client gets tokens.");
  if (form.has("return_uri") && uris.length !== 1) throw new Error("To allow any query, give exactly one redirect URI.");
  return {
    ...(form.has("return_uri") ? { return_uri: uris[0] } : { redirect_uris: uris, ...(old.return_uri && { return_uri: null }) }),
    public: form.has("public"),
    grant_types: form.getAll("grant_types"),
    scopes: scopes("scopes"),
    required_scopes: scopes("required_scopes"),
    post_logout_redirect_uris: lines("post_logout_redirect_uris"),
    backchannel_logout_uri: form.get("backchannel_logout_uri").trim() || null,
    subject: form.get("subject"),
    description: form.get("description") || null,
    notes: form.get("notes") || null,
  };
}

/** Returns what a change would break for those who use the client now, if anything. */
export function harmOfChange(form, old) {
  const harms = [
    form.has("public") !== Boolean(old.public) && `This revokes every token of ${old.id}, and ${old.public ? "gives it a secret that it must then send" : "its secret stops working"}.`,
    form.get("subject") !== (old.subject ?? "username") && "The application will get another sub for each user, and may take them for someone new.",
  ];
  return harms.filter(Boolean).join(" ");
}
