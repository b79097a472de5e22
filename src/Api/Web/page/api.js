import { h } from "./dom.js";

export const key = {
  get: () => sessionStorage.getItem("key"),
  /** @param {string} value Kept until the tab is closed. */
  set: (value) => (value ? sessionStorage.setItem("key", value) : sessionStorage.removeItem("key")),
};

/** @param {number} status @param {string} body */
function failure(status, body) {
  if (status === 401) dispatchEvent(new Event("keyneeded"));
  try {
    return new Error(JSON.parse(body).detail);
  } catch {
    return new Error(status ? `The service answered ${status}.` : "The service cannot be reached. Is it running?");
  }
}

/** @param {string} path @param {RequestInit} [options] */
export async function send(path, options) {
  const headers = key.get() ? { Authorization: `Bearer ${key.get()}` } : undefined;
  const response = await fetch(`v1${path}`, { ...options, headers }).catch(() => Promise.reject(failure(0, "")));
  if (!response.ok) throw failure(response.status, await response.text());
  return response;
}

/** @template T @param {string} path @param {AbortSignal} [signal] @returns {Promise<T>} */
export const get = async (path, signal) => (await send(path, { signal })).json();

/** @template T @param {string} path @param {unknown} [body] @returns {Promise<T>} */
export const post = async (path, body, method = "POST") => (await send(path, { method, body: JSON.stringify(body) })).json();

/** @param {string} path */
export const remove = (path) => send(path, { method: "DELETE" });

/** @param {Record<string, string | null | undefined>} values Empty ones are left out. */
export const query = (values) => new URLSearchParams(Object.entries(values).flatMap(([name, value]) => (value ? [[name, value]] : [])));

/**
 * Unlike fetch, XMLHttpRequest reports how much has been sent.
 * @param {FormData} files @param {URLSearchParams} options @param {(share: number) => void} report
 * @returns {Promise<Dataset>}
 */
export function upload(files, options, report) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `v1/datasets?${options}`);
    if (key.get()) request.setRequestHeader("Authorization", `Bearer ${key.get()}`);
    request.upload.onprogress = (event) => report(event.loaded / event.total);
    request.onloadend = () =>
      request.status === 201 ? resolve(JSON.parse(request.responseText)) : reject(failure(request.status, request.responseText));
    request.send(files);
  });
}

/** A link cannot carry a key, so with one the file passes through memory. @param {string} path @param {string} name */
export async function download(path, name) {
  const href = key.get() ? URL.createObjectURL(await (await send(path)).blob()) : `v1${path}`;
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
