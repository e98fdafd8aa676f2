// The views that list tokens.
import { can, get, path, session, site } from "./api.js";
import { button, title } from "./dom.js";
import { browserOf } from "./logins.js";
import { createForService, createOwn, nameOf } from "./token-actions.js";
import { searchableTokens } from "./token-list.js";

export function myTokens() {
  const list = tokenList(session.username);
  const mayCreate = !session.impersonator && (can("user:token") || can("admin:token"));
  return [title("Tokens", "Everything that can act as you.", mayCreate && button("Create token", () => createOwn(list.reload), "primary")), list];
}

/** Gives each session the browser and address of the login that began it, where that is known. */
async function describeSessions(username, tokens) {
  const sessions = tokens.filter((token) => token.token_type === "session");
  if (!site.people || !sessions.length) return;
  const since = Math.min(...sessions.map(({ created }) => created));
  // Sessions must be listed, and so be revocable, even while the history cannot be read.
  const logins = await get(path`/users/${username}/login-history?since=${since}&limit=1000`).catch(() => []);
  const byKey = new Map(logins.map((login) => [login.token, login]));
  for (const token of sessions) {
    const login = byKey.get(token.token);
    Object.assign(token, { browser: browserOf(login?.user_agent), address: login?.ip_address });
  }
}

/** Returns one user's tokens by kind, each followed by those that derive from it. */
export function tokenList(username) {
  return searchableTokens(async () => {
    const [tokens, current] = await Promise.all([get(path`/users/${username}/tokens`), get("/token-info")]);
    await describeSessions(username, tokens);
    tokens.sort((one, other) => other.created - one.created || nameOf(one).localeCompare(nameOf(other)));
    const children = new Map(tokens.map(({ token }) => [token, []]));
    // An application's grant is listed in one place, whether or not its session is still there.
    const isNested = (token) => token.token_type !== "oidc" && children.has(token.parent);
    tokens.filter(isNested).forEach((token) => children.get(token.parent).push(token));
    const family = (token, depth) => [{ ...token, depth }, ...children.get(token.token).flatMap((child) => family(child, depth + 1))];
    const rows = (...types) => tokens.filter((token) => !isNested(token) && types.includes(token.token_type)).flatMap((token) => family(token, 0));
    const isBot = username.startsWith("bot-");
    const sections = [
      { heading: "Service tokens", lead: "For programs that act for no person.", tokens: rows("service"), whenEmpty: isBot && "This bot has no service tokens." },
      { heading: "User tokens", lead: "For scripts and programs.", tokens: rows("user"), whenEmpty: !isBot && "No user tokens yet." },
      { heading: "Applications", lead: "Applications and command lines that have been given access.", tokens: rows("oidc") },
      { heading: "Sessions", lead: "Signed-in browsers, and what they have delegated to services.", tokens: rows("session"), whenEmpty: !isBot && "No browser is signed in." },
      { heading: "Outliving their session", lead: "Kept after signing out, so that running jobs go on.", tokens: rows("notebook", "internal") },
    ];
    return { sections, currentKey: current.token };
  });
}

export function serviceTokens() {
  const list = searchableTokens(async () => ({ sections: [{ tokens: await get("/service-tokens"), whenEmpty: "No service tokens yet." }] }));
  return [title("Service tokens", "For programs that act for no person.", button("Create service token", () => createForService(list.reload), "primary")), list];
}
