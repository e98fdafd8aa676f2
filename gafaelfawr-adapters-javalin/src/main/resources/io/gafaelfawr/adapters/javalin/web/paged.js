// A list that the server gives one page at a time.
import { request } from "./api.js";
import { button, h, loaded, muted, table } from "./dom.js";
import { field } from "./forms.js";

const PAGE = 25;
const TYPING_PAUSE = 200;

/** Returns a region with the methods reload() and filter(pairs). whenEmpty is shown while there is no filter. */
export function paged(target, columns, whenEmpty, { always = [], turns = ["Previous", "Next"] } = {}) {
  const first = (pairs) => [new URLSearchParams([...always, ...pairs, ["limit", PAGE]])];
  // The queries of the pages up to this one, since not every list links backwards.
  let trail = first([]);
  let isFiltered = false;

  async function render(reload) {
    const here = trail;
    const { json, headers } = await request("GET", `${target}?${here.at(-1)}`);
    if (!json.length && here.length > 1 && here === trail) {
      trail = here.slice(0, -1);
      return render(reload);
    }
    const turn = (label, to) => {
      const onclick = () => {
        trail = to;
        reload();
      };
      return Object.assign(button(label, onclick), { disabled: !to });
    };
    const next = headers.get("Link")?.match(/\?([^>]*)>; rel="next"/)?.[1];
    const total = Number(headers.get("X-Total-Count"));
    const about = headers.has("X-Total-Count-Estimated");
    const count = muted(about ? `About ${total.toLocaleString(undefined, { maximumSignificantDigits: 2 })} in all` : `${total.toLocaleString()} in all`);
    const buttons = (next || here.length > 1) && [turn(turns[0], here.length > 1 && here.slice(0, -1)), turn(turns[1], next && [...here, next])];
    return [table(json, columns, isFiltered ? "Nothing matches." : whenEmpty), json.length > 0 && h("div", { class: "row pager" }, count, buttons || null)];
  }

  const region = loaded(render);
  region.filter = (pairs) => {
    trail = first(pairs);
    isFiltered = pairs.length > 0;
    return region.reload();
  };
  return region;
}

/** Returns an input handler that acts on the text once the typing pauses. */
export function onPause(act) {
  let timer;
  return ({ target }) => {
    clearTimeout(timer);
    timer = setTimeout(() => act(target.value.trim()), TYPING_PAUSE);
  };
}

export const searchField = (label, list) =>
  field(label, "search", { type: "search", autocapitalize: "none", oninput: onPause((text) => list.filter(text ? [["q", text]] : [])) });
