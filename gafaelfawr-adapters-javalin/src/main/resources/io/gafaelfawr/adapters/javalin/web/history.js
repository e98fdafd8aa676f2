// The histories, with their filters and paging.
import { path, session, site } from "./api.js";
import { card, chip, exactly, h, muted, title, userLink } from "./dom.js";
import { field, select } from "./forms.js";
import { LOGIN_COLUMNS } from "./logins.js";
import { paged } from "./paged.js";
import { nameOf } from "./token-actions.js";

const TYPES = ["session", "user", "service", "notebook", "internal", "oidc"];

const word = (text) => h("span", { class: "word" }, text.charAt(0).toUpperCase() + text.slice(1).replaceAll("_", " "));
const time = (entry) => h("time", null, exactly(entry.event_time));
const token = (entry) => [nameOf(entry), h("small", null, h("code", null, entry.token))];
const origin = (entry) => [entry.ip_address ?? muted("No address"), " ", entry.impersonator && chip(`by ${entry.impersonator}`, "warn")];
const actor = (entry) => [entry.actor, h("small", null, origin(entry))];

function change(entry) {
  const was = [
    entry.old_token_name && entry.old_token_name !== entry.token_name && `Was named ${entry.old_token_name}`,
    entry.old_scopes && `${entry.old_scopes}` !== `${entry.scopes}` && `Had ${entry.old_scopes.join(", ") || "no scopes"}`,
    entry.old_expires && `Was to expire ${exactly(entry.old_expires)}`,
  ];
  return [word(entry.action), was.filter(Boolean).map((text) => h("small", null, text))];
}

const KINDS = {
  changes: { label: "Token changes", own: "token-change-history", all: "token-changes", columns: { Change: change, Token: token, By: actor } },
  uses: { label: "Token use", own: "token-auth-history", all: "token-auth", columns: { Token: token, From: origin } },
  ...(site.people && { logins: { label: "Logins", own: "login-history", all: "logins", columns: LOGIN_COLUMNS } }),
  actions: { label: "Administration", all: "admins", columns: { Action: (entry) => [word(entry.action), h("small", null, entry.detail)], By: actor } },
};

export const myHistory = (kind) => [
  title("History", "Your logins, what happened to your tokens, and where they were used from."),
  history("#/history", Object.keys(KINDS).filter((name) => KINDS[name].own), kind, false),
];

export const siteHistory = (kind) => [title("Site history", "Everyone’s tokens and logins, and what administrators did."), history("#/audit", Object.keys(KINDS), kind, true)];

function history(base, names, asked, everyone) {
  const name = names.includes(asked) ? asked : names[0];
  const kind = KINDS[name];
  const target = everyone ? `/history/${kind.all}` : path`/users/${session.username}/${kind.own}`;
  const columns = { When: time, ...(everyone && { User: ({ username }) => (username ? userLink(username) : muted("None")) }), ...kind.columns };
  const results = paged(target, columns, "Nothing yet.", { turns: ["Newer", "Older"] });

  function onsubmit(event) {
    event.preventDefault();
    const day = { since: "T00:00:00", until: "T23:59:59" };
    const filled = [...new FormData(event.target)].map(([key, value]) => [key, value.trim()]).filter(([, value]) => value);
    results.filter(filled.map(([key, value]) => [key, day[key] ? new Date(value + day[key]).getTime() / 1000 : value]));
  }

  const filters = h(
    "form",
    { class: "filters", onsubmit },
    field("From", "since", { type: "date" }),
    field("To", "until", { type: "date" }),
    everyone && field("User", "username"),
    everyone && ["changes", "actions"].includes(name) && field("Actor", "actor"),
    everyone && name === "logins" && field("ID at the provider", "subject"),
    ["changes", "uses"].includes(name) && [select("Kind", "token_type", [["", "Any"], ...TYPES.map((type) => [type, type])]), field("Token key", "key")],
    field("IP or network", "ip_address"),
    h("button", null, "Filter"),
  );
  const tabs = names.map((each) => h("a", { href: `${base}/${each}`, "aria-current": each === name && "page" }, KINDS[each].label));
  return [h("nav", { class: "tabs", "aria-label": "Histories" }, tabs), card(null, null, [filters, results])];
}
