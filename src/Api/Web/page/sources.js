// The files of the last few uploads, for remedies that read them again. The browser keeps small ones over a reload, for a day.

const mostKept = 3;
const mostBytes = 64 << 20;
const lifetime = 24 * 3600 * 1000;

/** @typedef {{id: string, parts: Part[], at: number}} Kept */

/** @type {Map<string, Part[]>} */
const inMemory = new Map();

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const resultOf = (request) =>
  new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));

const database = (async () => {
  const opening = indexedDB.open("sources");
  opening.onupgradeneeded = () => opening.result.createObjectStore("files", { keyPath: "id" });
  return resultOf(opening);
})();

/** A browser may refuse to store anything, and then the files must be chosen again. @template T @param {(store: IDBObjectStore) => IDBRequest<T>} work */
const stored = (work) =>
  database.then((opened) => resultOf(work(opened.transaction("files", "readwrite").objectStore("files")))).catch(() => undefined);

async function prune() {
  /** @type {Kept[]} */
  const sources = (await stored((store) => store.getAll())) ?? [];
  const old = sources.toSorted((a, b) => b.at - a.at).filter(({ at }, place) => place >= mostKept || Date.now() - at > lifetime);
  await Promise.all(old.map(({ id }) => stored((store) => store.delete(id))));
}

/** @param {string} id A dataset's. @param {Part[]} parts */
export async function keepSources(id, parts) {
  inMemory.set(id, parts);
  if (parts.reduce((sum, { file }) => sum + file.size, 0) <= mostBytes) await stored((store) => store.put({ id, parts, at: Date.now() }));
  await prune();
}

/** @param {string} id @returns {Promise<Part[] | undefined>} */
export const sourcesOf = async (id) => inMemory.get(id) ?? (await stored((store) => store.get(id)))?.parts;

/** @param {string} [id] By default all. */
export const forgetSources = (id) => stored((store) => (id ? store.delete(id) : store.clear()));

prune();
