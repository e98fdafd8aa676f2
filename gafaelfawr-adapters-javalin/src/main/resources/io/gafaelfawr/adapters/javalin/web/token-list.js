// A list of tokens that can be searched, paged through, and revoked several at once.
import { button, card, chip, chips, exactly, h, loaded, muted, table, userLink, when } from "./dom.js";
import { field } from "./forms.js";
import { actionsOn, nameOf, revokeSeveral, tokenCount } from "./token-actions.js";

const PAGE = 10;
const SEARCH_FROM = 6;
const SOON_DAYS = 7;

const secondsLeft = (token) => (token.expires ?? Infinity) - Date.now() / 1000;

// Sessions and what derives from them are short by design, and nobody has to replace them.
const endsSoon = (token) => ["user", "service"].includes(token.token_type) && secondsLeft(token) > 0 && secondsLeft(token) <= SOON_DAYS * 86400;

/**
 * Returns a region with a reload() method. load() gives the browser's own key as currentKey, and
 * sections of { heading, lead, tokens, whenEmpty }; one with no whenEmpty is left out while empty.
 */
export function searchableTokens(load) {
  const selected = new Set();
  const pages = new Map();
  const results = h("div");
  const search = field("Search by name, key or scope", "search", { type: "search", oninput: narrow });
  let sections = [];
  let currentKey;
  let onlyEnding = false;

  const region = loaded(async () => {
    ({ sections, currentKey } = await load());
    draw();
    return [(everything().length >= SEARCH_FROM || words().length > 0) && h("div", { class: "filters search", role: "search" }, search), results];
  });

  const everything = () => sections.flatMap(({ tokens }) => tokens);
  const words = () => search.control.value.toLowerCase().split(/\s+/).filter(Boolean);
  const isNarrowed = () => onlyEnding || words().length > 0;

  function matching(tokens) {
    const wanted = words();
    const text = (token) => [nameOf(token), token.token, token.address, ...token.scopes].join(" ").toLowerCase();
    return tokens.filter((token) => (!onlyEnding || endsSoon(token)) && wanted.every((word) => text(token).includes(word)));
  }

  function narrow() {
    pages.clear();
    draw();
  }

  function draw() {
    const focused = results.contains(document.activeElement) && document.activeElement.id;
    const ending = everything().filter(endsSoon).length;
    onlyEnding &&= ending > 0;
    // What a search hides is no longer selected, so that nothing is revoked unseen.
    const chosen = matching(everything()).filter(({ token }) => selected.has(token));
    selected.clear();
    chosen.forEach(({ token }) => selected.add(token));
    results.replaceChildren(h("div", null, ending > 0 && endingNotice(ending), sections.map(section), chosen.length > 0 && selectionBar(chosen)));
    if (focused) {
      const same = document.getElementById(focused);
      (same && !same.disabled ? same : (same?.parentNode.querySelector("button:enabled") ?? results.querySelector("input:enabled, button")))?.focus();
    }
  }

  /** Returns a button that changes what is shown. Its ID gives it the focus back afterwards. */
  function control(id, label, change, disabled) {
    const onclick = () => {
      change();
      draw();
    };
    return h("button", { type: "button", id, disabled, onclick }, label);
  }

  function endingNotice(count) {
    const toggle = () => {
      onlyEnding = !onlyEnding;
      pages.clear();
    };
    const text = `${tokenCount(count)} will end within ${SOON_DAYS} days. Programs that use ${count > 1 ? "them" : "it"} will need a new one.`;
    return h("div", { class: "banner notice" }, h("span", null, text), control("ending", onlyEnding ? "Show all tokens" : "Show which", toggle));
  }

  function selectionBar(chosen) {
    const revoke = button("Revoke selected", () => revokeSeveral(chosen, everything(), region.reload), "primary danger");
    return h("div", { class: "row selection" }, h("strong", null, `${chosen.length} selected`), control("clear", "Clear", () => selected.clear()), revoke);
  }

  function section({ heading, lead, tokens, whenEmpty }, index) {
    if (!tokens.length && !whenEmpty) return null;
    const found = matching(tokens);
    const last = Math.max(0, Math.ceil(found.length / PAGE) - 1);
    const page = Math.min(pages.get(index) ?? 0, last);
    const shown = found.slice(page * PAGE, (page + 1) * PAGE);
    const selectable = found.filter(({ token }) => token !== currentKey);
    const footer = h(
      "div",
      { class: "row pager" },
      muted(last > 0 ? `${page * PAGE + 1}–${page * PAGE + shown.length} of ${found.length}` : tokenCount(found.length)),
      selectable.length > 1 && control(`all-${index}`, `Select all ${selectable.length}`, () => selectable.forEach(({ token }) => selected.add(token))),
      last > 0 && h("div", { class: "row" }, control(`previous-${index}`, "Previous", () => pages.set(index, page - 1), page === 0), control(`next-${index}`, "Next", () => pages.set(index, page + 1), page === last)),
    );
    return card(heading, lead, [table(shown, columns(shown), tokens.length ? "Nothing matches." : whenEmpty), (found.length > 1 || (isNarrowed() && found.length > 0)) && footer]);
  }

  function columns(shown) {
    return {
      Token: (token) => h("div", { class: "choice" }, selector(token), label(token, shown)),
      Scopes: (token) => chips(token.scopes),
      "Last used": (token) => when(token.token === currentKey ? Date.now() / 1000 : token.last_used),
      Expires: (token) => (secondsLeft(token) <= 0 ? chip("expired", "warn") : [when(token.expires), endsSoon(token) && h("div", null, chip("ends soon", "warn word"))]),
      Actions: (token) => actionsOn(token, token.token === currentKey, region.reload),
    };
  }

  /** This browser's session cannot be selected: revoking it would stop the rest half way. */
  function selector(token) {
    const onchange = ({ target }) => {
      selected[target.checked ? "add" : "delete"](token.token);
      draw();
    };
    const name = `Select ${nameOf(token)} (${token.token})`;
    return h("input", { type: "checkbox", id: `select-${token.token}`, "aria-label": name, checked: selected.has(token.token), disabled: token.token === currentKey, onchange });
  }

  function label(token, shown) {
    const isService = token.token_type === "service";
    const isUnderParent = token.depth > 0 && shown.some((other) => other.token === token.parent);
    const parent = !isUnderParent && everything().find((other) => other.token === token.parent);
    return h(
      "div",
      null,
      isUnderParent && h("span", { class: "muted", role: "img", "aria-label": "derived from one above:" }, `${"\u2003".repeat(token.depth - 1)}↳ `),
      h("strong", null, isService ? userLink(token.username) : nameOf(token)),
      " ",
      isService && chip("service"),
      token.token === currentKey && chip("this browser"),
      token.impersonator && chip(`by ${token.impersonator}`, "warn"),
      h("small", null, token.address ? `From ${token.address}` : h("code", null, token.token)),
      !token.token_name && h("small", null, `Made ${exactly(token.created)}`, parent && ` from ${nameOf(parent)}`),
    );
  }

  return region;
}
