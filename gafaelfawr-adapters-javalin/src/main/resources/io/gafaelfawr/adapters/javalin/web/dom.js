// The pieces that pages are built from. Text only ever enters the page as text nodes.

export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export const button = (label, onclick, kind, name) => h("button", { type: "button", class: kind, onclick, "aria-label": name }, label);
export const muted = (text) => h("span", { class: "muted" }, text);
export const chip = (text, kind = "") => h("span", { class: `chip ${kind}` }, text);
export const chips = (names) => (names?.length ? h("span", { class: "chips" }, names.map((name) => chip(name))) : muted("None"));
export const userLink = (name) => h("a", { href: `#/people/${encodeURIComponent(name)}` }, name);
export const groupLink = (name) => h("a", { href: `#/groups/${encodeURIComponent(name)}` }, name);
export const facts = (pairs) => h("dl", null, pairs.map(([name, value]) => [h("dt", null, name), h("dd", null, value ?? muted("None"))]));

function heading(level, title, lead, actions) {
  const text = h("div", null, h(level, { tabindex: level === "h1" && -1 }, title), lead && h("p", { class: "muted" }, lead));
  return h("div", { class: "heading" }, text, actions.some(Boolean) && h("div", { class: "row" }, actions));
}

export const title = (text, lead, ...actions) => heading("h1", text, lead, actions);
export const card = (text, lead, content, ...actions) => h("section", { class: "card" }, text && heading("h2", text, lead, actions), content);

/** Columns map a heading to a function of an item. "Actions" holds buttons. */
export function table(items, columns, whenEmpty) {
  if (!items.length) return h("p", { class: "empty" }, whenEmpty);
  const names = Object.keys(columns);
  const head = (name) => h("th", { scope: "col" }, h("span", { class: name === "Actions" && "hidden-label" }, name));
  const cell = (item) => (name) =>
    name === "Actions"
      ? h("td", { class: "actions" }, h("div", { class: "row" }, columns[name](item)))
      : h("td", { "data-label": name }, h("div", null, columns[name](item)));
  const rows = items.map((item) => h("tr", null, names.map(cell(item))));
  return h("table", null, h("thead", null, h("tr", null, names.map(head))), h("tbody", null, rows));
}

const UNITS = { year: 31536000, month: 2592000, day: 86400, hour: 3600, minute: 60 };

export const exactly = (seconds) => new Date(seconds * 1000).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Shows epoch seconds as "in 3 days", with the exact time on hover. */
export function when(seconds, otherwise = "Never") {
  if (seconds == null) return muted(otherwise);
  const ahead = seconds - Date.now() / 1000;
  const [unit, size] = Object.entries(UNITS).find(([, each]) => Math.abs(ahead) >= each * (each > 86400 ? 2 : 0.99)) ?? [];
  const text = unit ? new Intl.RelativeTimeFormat("en").format(Math.round(ahead / size), unit) : "just now";
  return h("time", { datetime: new Date(seconds * 1000).toISOString(), title: exactly(seconds) }, text);
}

/** Returns a region that shows its loading and its failure, and has a reload() method. */
export function loaded(render) {
  const region = h("div", null, h("p", { class: "empty" }, "Loading…"));
  let latest = 0;
  region.reload = async () => {
    const mine = ++latest;
    const hadFocus = region.contains(document.activeElement);
    region.setAttribute("aria-busy", "true");
    const content = await render(region.reload).catch((error) =>
      h("div", { class: "empty", role: "alert" }, h("p", { class: "error" }, error.message), button("Try again", region.reload)),
    );
    if (mine !== latest) return;
    region.replaceChildren(h("div", null, content));
    region.removeAttribute("aria-busy");
    // The focused control has just been replaced; keep the keyboard's place on the page.
    if (hadFocus) {
      region.firstChild.tabIndex = -1;
      region.firstChild.focus({ preventScroll: true });
    }
  };
  region.reload();
  return region;
}

let toastTimer;

export function toast(message) {
  const box = document.getElementById("toast");
  box.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.replaceChildren(), 4000);
}

/** Shows another view. That clears the toast, so a message comes afterwards. */
export function go(hash, message) {
  if (message) addEventListener("hashchange", () => toast(message), { once: true });
  location.hash = hash;
}
