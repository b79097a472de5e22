import { recall, remember } from "./memory.js";

/**
 * An API key, or a provider's token with what renews it.
 * @typedef {{secret: string, workspace?: string, renewal?: {endpoint: string, fields: Record<string, string>, dueAt: number}}} Session
 */

/** @returns {Session | null} */
export const session = () => recall("session", null);

/** @param {Session | null} value */
export function setSession(value) {
  remember("session", value);
  dispatchEvent(new Event("sessionchange"));
}

/** Trades a code or a refresh token for a token. @param {string} endpoint @param {Record<string, string>} fields */
export async function redeem(endpoint, fields) {
  const reply = await fetch(endpoint, { method: "POST", body: new URLSearchParams(fields) }).catch(() => null);
  const granted = await reply?.json().catch(() => null);
  if (!granted?.access_token)
    throw new Error(`Signing in failed: ${granted?.error_description ?? granted?.error ?? "the provider did not answer."}`);

  // A provider need not send the refresh token again. A quarter of the token's life is left for requests under way.
  const token = granted.refresh_token ?? fields.refresh_token;
  const kept = Object.entries(fields).filter(([name]) => ["client_id", "audience", "resource"].includes(name));
  const renewal = token && {
    endpoint,
    fields: { ...Object.fromEntries(kept), grant_type: "refresh_token", refresh_token: token },
    dueAt: Date.now() + 750 * (granted.expires_in ?? 60),
  };
  setSession({ secret: granted.access_token, workspace: session()?.workspace, renewal });
}

/** A refresh token may be good for one use only, so requests share a renewal. @type {Promise<void> | null} */
let renewing = null;

/** @returns {Promise<Record<string, string>>} */
export async function authorization() {
  const renewal = session()?.renewal;
  if (renewal && Date.now() >= renewal.dueAt) {
    // Where this fails, the old token is tried, and its refusal leads to the sign-in.
    renewing ??= redeem(renewal.endpoint, renewal.fields)
      .catch(() => {})
      .finally(() => (renewing = null));
    await renewing;
  }

  const { secret, workspace } = session() ?? {};
  return { ...(secret && { Authorization: `Bearer ${secret}` }), ...(workspace && { "X-Workspace": workspace }) };
}
