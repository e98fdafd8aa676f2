// The frame of the page, and which view each address shows.
import { address, can, get, send, session, site } from "./api.js";
import { clients } from "./clients.js";
import { button, card, h, title, toast } from "./dom.js";
import { groups } from "./groups.js";
import { myHistory, siteHistory } from "./history.js";
import { guardSignOut } from "./lockout.js";
import { myPasskeys, passkeyOffer } from "./passkeys.js";
import { myAccount } from "./profile.js";
import { quotas } from "./quotas.js";
import { requests } from "./requests.js";
import { myTokens, serviceTokens } from "./tokens.js";
import { administrators, users } from "./users.js";

const OWN = { "": ["Tokens", myTokens], account: ["Account", myAccount], history: ["History", myHistory] };
const PASSKEYS = { passkeys: ["Passkeys", myPasskeys] };
const CLIENTS = site.openid ? { clients: ["OpenID clients", clients] } : {};
const GROUPS = { groups: ["Groups", groups] };
const ADMIN = {
  people: ["People", users],
  ...(site.people && { ...GROUPS, requests: ["Requests", requests] }),
  services: ["Service tokens", serviceTokens],
  admins: ["Administrators", administrators],
  quotas: ["Quota overrides", quotas],
  ...CLIENTS,
  audit: ["Site history", siteHistory],
};

let ownsGroups = false;

const fill = (id, ...content) => document.getElementById(id).replaceChildren(...h("div", null, content).childNodes);

function show() {
  const managed = can("admin:token") ? ADMIN : { ...(ownsGroups && GROUPS), ...(can("admin:oidc") && CLIENTS) };
  const own = { ...OWN, ...(session.passkeys && PASSKEYS) };
  const views = { ...own, ...managed };
  const [, asked, argument] = location.hash.replace(/^#\/users\b/, "#/people").split("/");
  const section = Object.hasOwn(views, asked) ? asked : "";
  const links = (group) => Object.entries(group).map(([key, [label]]) => h("a", { href: `#/${key}`, "aria-current": key === section && "page" }, label));
  const [label, view] = views[section];
  document.querySelector("dialog")?.close();
  fill("toast");
  document.title = `${label} · Gafaelfawr`;
  fill("sections", links(own), Object.keys(managed).length > 0 && [h("p", null, "Administration"), links(managed)]);
  fill("view", view(argument && decodeURIComponent(argument)));
}

function banner() {
  const stop = () => send("DELETE", "/impersonation").then(() => location.assign(address("/auth/tokens")), (error) => toast(error.message));
  const text = h("span", null, "You are impersonating ", h("strong", null, session.username), `. What you do is recorded under ${session.impersonator}.`);
  return h("div", { class: "banner" }, text, button("Stop impersonating", stop));
}

function withheldNotice({ scopes, amr }) {
  const text = h(
    "span",
    null,
    "Withheld from this session: ",
    h("strong", null, scopes.join(", ")),
    `. This site requires a stronger sign-in for that, such as a second factor, and your login provider reported none (it must report ${amr.join(" or ")}).`,
    " Sign out, here and at the provider, then sign in again with your second factor.",
  );
  return h("div", { class: "banner", role: "note" }, text);
}

const showBanners = async () => fill("banner", session.impersonator && banner(), session.withheld && withheldNotice(session.withheld), await passkeyOffer());

try {
  fill("view", h("p", { class: "empty" }, "Loading…"));
  Object.assign(session, await get("/login"));
  fill("whoami", session.username);
  await showBanners();
  document.getElementById("sign-out").addEventListener("click", guardSignOut);
  if (site.people && can("user:token") && !can("admin:token")) {
    // The rest of the page is of use even if this cannot be learned.
    ownsGroups = await get("/managed-groups?members=false&limit=1").then((owned) => owned.length > 0, () => false);
  }
  show();
  addEventListener("hashchange", () => {
    show();
    document.querySelector("h1").focus();
  });
  addEventListener("sessionchange", () => {
    showBanners();
    show();
    document.querySelector("h1").focus();
  });
} catch (error) {
  fill("view", title("This page cannot be shown"), card(null, null, [h("p", { class: "error" }, error.message), button("Try again", () => location.reload())]));
}
