import { h } from "./dom.js";
import { authorization } from "./session.js";
import { inPageWords } from "./wording.js";

/** What the service said against a request. A status of 0 means that it was not reached. */
export class Refusal extends Error {
  /** @type {Remedy[]} */
  remedies = [];
  code = "";

  /** @param {number} status @param {string} body */
  constructor(status, body) {
    super(
      status
        ? `The service answered ${status}.`
        : "The connection to the service was lost. Check the network, and that the service is running.",
    );
    this.status = status;
    try {
      const problem = JSON.parse(body);
      this.message = inPageWords(problem.detail ?? this.message);
      this.remedies = problem.remedies ?? [];
      this.code = problem.code ?? "";
    } catch {
      // A proxy's own page is no JSON, and the status says enough.
    }
    if (status === 401 || ["choose-workspace", "no-workspace"].includes(this.code))
      dispatchEvent(new CustomEvent("keyneeded", { detail: this }));
  }
}

/** Whether the same request may succeed later. @param {unknown} error */
export const mayPass = (error) =>
  error instanceof Refusal && ([0, 408, 502, 503, 504].includes(error.status) || error.code === "rate-limit");

/** @param {string} path @param {RequestInit} [options] @returns {Promise<Response>} */
export async function send(path, options) {
  const credentials = await authorization();
  const headers = { ...credentials, ...options?.headers };
  const response = await fetch(`v1${path}`, { ...options, headers }).catch((error) =>
    Promise.reject(options?.signal?.aborted ? error : new Refusal(0, "")),
  );
  if (response.ok) return response;
  const body = await response.text();

  // A refusal that was under way while a key was given says nothing of that key.
  if (response.status === 401 && (await authorization()).Authorization !== credentials.Authorization) return send(path, options);
  throw new Refusal(response.status, body);
}

/** @param {Response} response */
const jsonOf = (response) => response.json().catch(() => Promise.reject(new Refusal(0, "")));

/** @template T @param {string} path @param {AbortSignal} [signal] @returns {Promise<T>} */
export const get = async (path, signal) => jsonOf(await send(path, { signal }));

/** @template T @param {string} path @param {unknown} [body] @returns {Promise<T>} */
export const post = async (path, body, method = "POST") => jsonOf(await send(path, { method, body: JSON.stringify(body) }));

/** @param {string} path @param {Record<string, string>} [headers] */
export const remove = (path, headers) => send(path, { method: "DELETE", headers });

/** The items of a list, page by page. @template T @param {string} path With a query. @returns {AsyncGenerator<T>} */
export async function* each(path, size = 1000) {
  /** @type {string | null} */
  let cursor = null;
  do {
    /** @type {Page<T>} */
    const page = await get(`${path}&${query({ limit: `${size}`, cursor })}`);
    yield* page.items;
    cursor = page.next;
  } while (cursor);
}

/** @template T @param {string} path With a query. @returns {Promise<T[]>} */
export async function all(path) {
  const items = [];
  for await (const item of each(path)) items.push(/** @type {T} */ (item));
  return items;
}

/** @param {Options} values Empty ones are left out, and a list repeats its name. */
export const query = (values) =>
  new URLSearchParams(Object.entries(values).flatMap(([name, value]) => [value].flat().flatMap((one) => (one ? [[name, `${one}`]] : []))));

/** @param {Blob} content @param {string} stem Any text. @param {string} extension */
export function save(content, stem, extension) {
  const href = URL.createObjectURL(content);
  const name = stem
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 120);
  h("a", { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A link could neither carry a key nor say why it failed. @param {string} path @param {string} stem @param {string} extension */
export async function download(path, stem, extension) {
  const content = await (await send(path)).blob().catch(() => Promise.reject(new Error("The download was cut off. Try again.")));
  save(content, stem, extension);
}
