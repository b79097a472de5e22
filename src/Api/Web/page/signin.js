import { box, button, field, form, go, h, heading, section } from "./dom.js";
import { recall, remember } from "./memory.js";
import { redeem, session, setSession } from "./session.js";
import { forgetSources } from "./sources.js";

/** @typedef {{authority: string, audience: string, clientId: string | null, scope: string, resource: string | null}} Provider */

const home = () => new URL(".", document.baseURI).href;

/** @returns {Promise<Provider>} */
const provider = async () => (await fetch("sign-in.json")).json();

/** @param {Provider} settings @returns {Promise<{authorization_endpoint: string, token_endpoint: string}>} */
const endpoints = ({ authority }) =>
  fetch(`${authority.replace(/\/$/, "")}/.well-known/openid-configuration`)
    .then((reply) => reply.json())
    .catch(() => Promise.reject(new Error("The sign-in provider cannot be reached.")));

/** @param {ArrayBuffer | Uint8Array} bytes */
const base64Url = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");

const randomText = () => base64Url(crypto.getRandomValues(new Uint8Array(32)));

/** Providers name the API in one of two ways. @param {Provider} settings @returns {Record<string, string>} */
const target = ({ audience, resource }) => (resource ? { audience, resource } : { audience });

/** The authorization code flow, with PKCE. @param {Provider} settings @param {string} then */
async function beginSignIn(settings, then) {
  const begun = { state: randomText(), verifier: randomText(), then };
  remember("signIn", begun);
  const address = new URL((await endpoints(settings)).authorization_endpoint);
  Object.entries({
    response_type: "code",
    client_id: settings.clientId ?? "",
    redirect_uri: home(),
    scope: settings.scope,
    state: begun.state,
    code_challenge: base64Url(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(begun.verifier))),
    code_challenge_method: "S256",
    ...target(settings),
    ...(sessionStorage.getItem("signedOut") ? { prompt: "login" } : {}),
  }).forEach(([name, value]) => address.searchParams.set(name, value));
  location.assign(address);
}

/** Trades the code for a token, where the provider has just sent the user back. */
export async function finishSignIn() {
  const answer = new URLSearchParams(location.search);
  if (!answer.has("state")) return;
  const begun = recall("signIn", { state: "", verifier: "", then: "/" });
  remember("signIn", null);
  history.replaceState(null, "", `${home()}#${begun.then}`);
  if (!begun.state || answer.get("state") !== begun.state) throw new Error("This sign-in was not begun in this tab. Sign in again.");
  if (answer.has("error")) throw new Error(`Signing in failed: ${answer.get("error_description") ?? answer.get("error")}`);
  const settings = await provider();
  await redeem((await endpoints(settings)).token_endpoint, {
    grant_type: "authorization_code",
    code: answer.get("code") ?? "",
    client_id: settings.clientId ?? "",
    redirect_uri: home(),
    code_verifier: begun.verifier,
    ...target(settings),
  });
  remember("signedOut", null);
}

/** Leaves nothing of the workspace in the browser. The provider asks for the password again at the next sign-in. */
export async function signOut() {
  await forgetSources();
  sessionStorage.clear();
  remember("signedOut", true);
  location.replace(home());
}

/** For a token that opens several. @param {Remedy[]} remedies @param {string} then */
export function workspaceChoice(remedies, then) {
  /** @param {Remedy} remedy */
  function open({ options }) {
    setSession({ secret: "", ...session(), workspace: `${options.workspace}` });
    go(then);
  }

  return [heading("Choose a workspace"), box("row", ...remedies.map((remedy) => button(remedy.description, () => open(remedy))))];
}

/** A provider's sign-in, where there is one, and the form for a key. @param {string} then Where to go afterwards. */
export async function waysIn(then) {
  const settings = await provider();
  const input = h("input", { type: "password", autocomplete: "off", pattern: "\\s*[!-~]*\\s*" });
  const hint = "Whoever runs the service makes one with: robust-screening keys create --workspace NAME";
  function useKey() {
    setSession(input.value.trim() ? { secret: input.value.trim() } : null);
    go(then);
  }
  return [
    settings.clientId &&
      section(
        "Your account",
        box(
          "row",
          button("Sign in", () => beginSignIn(settings, then), "primary"),
        ),
      ),
    section("Your key", form("Use this key", useKey, [field("API key", input, hint)])),
  ];
}
