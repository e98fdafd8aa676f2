// Calls to the public API.

/** The reply of GET /login: who is signed in, their scopes, and the site's. */
export const session = {};

/** What this site has, as the page was told: directory, openid, people, requests, and links in place of a login provider. */
export const site = Object.fromEntries(Object.entries(document.body.dataset).map(([name, value]) => [name, value === "true"]));

/** Returns the URL of one of the site's paths. A proxy may serve the site under a path of its own. */
export const address = (target) => new URL(`../..${target}`, import.meta.url).href;

// A quota may be a whole number too large for a double, and must come back as it went out.
const readExactly = (_, value, context) => (value > Number.MAX_SAFE_INTEGER && /^\d+$/.test(context?.source) ? BigInt(context.source) : value);
const writeExactly = (_, value) => (typeof value === "bigint" ? (JSON.rawJSON?.(`${value}`) ?? Number(value)) : value);

/** Builds a path whose substitutions stay single segments. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

/** Returns a reply's body and headers, or throws an error that is fit to show. */
export async function request(method, target, body) {
  const headers = { "Content-Type": "application/json", "X-CSRF-Token": session.csrf ?? "" };
  const reply = await fetch(address(`/auth/api/v1${target}`), { method, headers, body: JSON.stringify(body, writeExactly) }).catch(() => {
    throw new Error("The server could not be reached. Check your connection.");
  });
  const json = await reply.text().then((text) => JSON.parse(text, readExactly)).catch(() => null);
  if (reply.ok) return { json, headers: reply.headers };
  if (reply.status === 401) throw new Error("Your session has ended. Reload the page to sign in again.");
  const problems = [json?.detail ?? { msg: `The server answered with status ${reply.status}.` }].flat();
  // In place of this page, the server now gives one with the reason. Before the first reply it has just declined to.
  if (session.username && ["account_frozen", "account_expired"].includes(problems[0]?.type)) location.reload();
  const describe = ({ loc = [], msg }) => (/^[a-z]/.test(msg) && loc.length > 1 ? `${loc.slice(1).join(".")}: ${msg}` : msg);
  throw Object.assign(new Error(problems.map(describe).join("; ")), { type: problems[0]?.type });
}

export const send = async (method, target, body) => (await request(method, target, body)).json;
export const get = (target) => send("GET", target);
export const can = (scope) => session.scopes.includes(scope);
