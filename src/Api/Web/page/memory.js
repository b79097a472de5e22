// What must outlive Back and a reload is kept here, and controls are built from it. It goes when the tab is closed.

/** @template T @param {string} name @param {T} otherwise @returns {T} */
export const recall = (name, otherwise) => JSON.parse(sessionStorage.getItem(name) ?? "null") ?? otherwise;

/** @param {string} name @param {unknown} value Null forgets it. */
export const remember = (name, value) =>
  value === null ? sessionStorage.removeItem(name) : sessionStorage.setItem(name, JSON.stringify(value));

/** A view's link, with the search and the order in which it was last seen. @param {string} path */
export const lastSeen = (path) => path + recall(`query ${path}`, "");

/** Puts a view's options into the address, without a new step for Back. @param {string} path @param {URLSearchParams} options */
export function keepInAddress(path, options) {
  const query = options.size ? `?${options}` : "";
  remember(`query ${path}`, query);
  if (location.hash.split("?")[0] === `#${path}`) history.replaceState(null, "", `#${path}${query}`);
}
