// How a login, and the browser that made it, are shown.
import { chip, h, muted } from "./dom.js";

// Browsers name those that they descend from too, so the first match counts.
const BROWSERS = { Edge: /Edg(A|iOS)?\//, Opera: /OPR\//, "Samsung Internet": /SamsungBrowser\//, Firefox: /Firefox\/|FxiOS\//, Chrome: /Chrom(e|ium)\/|CriOS\//, Safari: /Safari\// };
const SYSTEMS = { iPhone: /iPhone/, iPad: /iPad/, Android: /Android/, ChromeOS: /CrOS/, Windows: /Windows/, macOS: /Macintosh/, Linux: /Linux/ };
const REFUSALS = { no_group: "in no group", account_stopped: "account stopped", name_taken: "username taken", link_withdrawn: "link withdrawn" };

/** Returns a name such as "Firefox on Linux" for a User-Agent header, or nothing if there was none. */
export function browserOf(agent) {
  if (!agent) return undefined;
  const first = (patterns) => Object.keys(patterns).find((name) => patterns[name].test(agent));
  const program = first(BROWSERS) ?? (agent.startsWith("Mozilla/") ? "Browser" : agent.split(/[/\s]/)[0].slice(0, 40));
  return [program, first(SYSTEMS)].filter(Boolean).join(" on ");
}

export const providerAccount = ({ issuer, subject }) => (subject ? [subject, h("small", null, issuer)] : muted("None"));

export const LOGIN_COLUMNS = {
  Outcome: ({ outcome }) => (outcome === "success" ? h("span", { class: "word" }, "Signed in") : chip(`Refused: ${REFUSALS[outcome] ?? outcome}`, "warn")),
  With: (login) => (login.methods.includes("link") ? "A link" : login.methods.includes("passkey") ? "A passkey" : [providerAccount(login), h("small", null, login.methods.join(", "))]),
  From: ({ user_agent, ip_address }) => [h("span", { title: user_agent }, browserOf(user_agent) ?? muted("Unknown browser")), h("small", null, ip_address)],
};
