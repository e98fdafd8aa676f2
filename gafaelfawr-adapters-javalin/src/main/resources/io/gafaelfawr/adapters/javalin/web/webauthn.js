// The browser's side of passkeys. WebAuthn takes and gives bytes, which the API writes in base64url.

const decode = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
const encode = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
const isAddress = (host) => /^(\[.*]|[\d.]+)$/.test(host);

/** Returns whether this page is at another address than the one where passkeys work. */
export const isElsewhere = (origin) => new URL(origin).origin !== location.origin && !isAddress(new URL(origin).hostname);

/** Returns why no passkey can be used on this page, or null. */
export function obstacle(origin) {
  if (isElsewhere(origin)) return `${isAddress(location.hostname) ? "Browsers refuse passkeys at an IP address. " : ""}This site’s passkeys work only at ${origin}.`;
  if (isAddress(location.hostname)) return "Browsers refuse passkeys at an IP address. The site’s operator must give it a host name, in baseUrl.";
  if (!isSecureContext) return "Browsers refuse passkeys over plain HTTP. The site’s operator must serve it over HTTPS.";
  return window.PublicKeyCredential ? null : "This browser cannot use passkeys. Try a newer one.";
}

// Older browsers, and the credentials of some password managers, have no working toJSON().
function toJson(credential, fields, more) {
  const present = fields.filter((name) => credential.response[name]?.byteLength);
  const response = { ...Object.fromEntries(present.map((name) => [name, encode(credential.response[name])])), ...more };
  return { id: credential.id, rawId: encode(credential.rawId), type: credential.type, response, clientExtensionResults: credential.getClientExtensionResults() };
}

/** Browsers do not tell a page whether its user declined, ran out of time or has no passkey. */
const explain = (messages) => (error) => Promise.reject(new Error(messages[error.name] ?? `The browser could not use a passkey: ${error.message}`));

/** Has the device make a passkey, given the server's options. */
export async function create(options) {
  const publicKey = {
    ...options,
    challenge: decode(options.challenge),
    user: { ...options.user, id: decode(options.user.id) },
    excludeCredentials: (options.excludeCredentials ?? []).map((each) => ({ ...each, id: decode(each.id) })),
  };
  const credential = await navigator.credentials.create({ publicKey }).catch(
    explain({
      InvalidStateError: "This device already has a passkey of yours for this site.",
      NotAllowedError: "No passkey was made. Try again, on a device that has a screen lock or with a security key that has a PIN.",
    }),
  );
  return toJson(credential, ["clientDataJSON", "attestationObject"], { transports: credential.response.getTransports?.() ?? [] });
}

/** Has the device sign a challenge, with whichever passkey its user picks. */
export async function sign(challenge, rpId) {
  const credential = await navigator.credentials
    .get({ publicKey: { challenge: decode(challenge), rpId, userVerification: "required" } })
    .catch(explain({ NotAllowedError: "No passkey was used. Try again, or see below if you have none for this site." }));
  return toJson(credential, ["clientDataJSON", "authenticatorData", "signature", "userHandle"]);
}
