// For administrators: those who were refused for want of a group.
import { get, path, send, site } from "./api.js";
import { button, card, h, loaded, title, toast, when } from "./dom.js";
import { providerAccount } from "./logins.js";
import { groupField } from "./members.js";
import { paged } from "./paged.js";

/** The group that the last request was admitted to, which is likely right for the next. */
let usual;

export function requests() {
  const content = loaded(async () => {
    const groups = await get("/managed-groups?members=false&limit=2");
    const only = groups.length === 1 && !groups[0].scopes.some((scope) => scope.startsWith("admin:")) ? groups[0].name : null;
    const group = groupField("Admit to the group", { required: true, value: usual ?? only });
    const error = h("p", { class: "error", role: "alert" });

    async function settle(method, username, body, message) {
      error.textContent = "";
      await send(method, path`/access-requests/${username}`, body).then(() => toast(message), (failure) => (error.textContent = failure.message));
      await list.reload();
    }

    function admit(username) {
      if (!group.control.reportValidity()) return;
      usual = group.control.value.trim();
      settle("PUT", username, { group: usual }, `Admitted ${username} to ${usual}. They can sign in now.`);
    }

    const columns = {
      Person: ({ username, name, email }) => [h("strong", null, username), h("small", null, name), h("small", null, email)],
      Identity: providerAccount,
      Asked: (request) => when(request.event_time),
      Actions: ({ username }) => [
        button("Admit", () => admit(username), "primary", `Admit ${username}`),
        button("Dismiss", () => settle("DELETE", username, undefined, `Dismissed ${username}.`), "danger", `Dismiss ${username}`),
      ],
    };
    const list = paged("/access-requests", columns, "Nobody is waiting.");
    const chooser = groups.length ? h("div", { class: "filters search" }, group) : h("p", { class: "warning" }, "There is no group to admit anyone to. ", h("a", { href: "#/groups" }, "Create one first."));
    return [chooser, error, list];
  });
  const off = !site.requests && h("p", { class: "warning" }, "This site keeps no new requests. The setting ", h("code", null, "accessRequests: true"), " turns them on, for sign-ins through a provider.");
  return [title("Requests", "People who tried to sign in, and were refused for want of a group."), off, card(null, null, content)];
}
