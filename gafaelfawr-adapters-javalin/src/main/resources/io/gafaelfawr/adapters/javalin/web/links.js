// For administrators: sign-in links and invitations.
import { get, send, session } from "./api.js";
import { button, h } from "./dom.js";
import { ask, scopePicker, showSecret, usernameField } from "./forms.js";

/** A site at 127.0.0.1 takes passkeys only at localhost. If this page is there, a link should lead there too. */
function atThisAddress(url) {
  const { pathname, search } = new URL(url);
  return session.passkeys?.origin === location.origin ? location.origin + pathname + search : url;
}

/** Returns buttons that appear once the server has said that links work here. */
export function ifLinksWork(...buttons) {
  const show = (enabled) => buttons.filter(Boolean).forEach((each) => (each.hidden = !enabled));
  show(false);
  // If the server cannot say, they are offered, and pressing one gives the reason.
  get("/sign-in-links").catch(() => ({ enabled: true })).then(({ enabled }) => show(enabled));
  return buttons;
}

export function linkButton(username) {
  const make = () =>
    ask({
      title: "Make a sign-in link",
      body: [
        usernameField("Username", { value: username }, "A new name, or that of someone who has been here before."),
        scopePicker("What the session may do"),
        h("small", null, "Everyone may manage their own tokens, and an administrator gets every scope."),
      ],
      action: "Make link",
      warn: (form) => !form.has("scopes") && "You chose no scopes. Unless they are an administrator or a group gives them some, applications that ask for a scope will refuse them.",
      submit: async (form) => {
        const name = form.get("username").trim();
        return { name, ...(await send("POST", "/sign-in-links", { username: name, scopes: form.getAll("scopes") })) };
      },
      done: ({ name, url, expires_in }) =>
        showSecret(`Sign-in link for ${name}`, atThisAddress(url), h("p", null, `It works once, within ${expires_in / 60} minutes, for whoever opens it first. A chat that previews links may use it up.`)),
    });
  return button("Make sign-in link", make);
}

/** An invitation carries no scopes of its own, so leaving a group takes away all that it gave. */
export const invite = async (username) => ({ username, ...(await send("POST", "/sign-in-links", { username, invitation: true })) });

export const showInvitation = ({ username, url, expires_in }, done) =>
  showSecret(`Invitation for ${username}`, atThisAddress(url), h("p", null, `Send it to them by mail or chat. It works once, within ${expires_in / 86400} days, and a preview does not use it up.`), done);
