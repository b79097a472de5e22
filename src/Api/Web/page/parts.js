import { download, get, post, send } from "./api.js";
import { box, button, fill, go, h, link, loaded, note, section, table } from "./dom.js";
import { count, question, when } from "./format.js";

/**
 * A list of the API as a table, which grows by a page on request.
 * @template T
 * @param {string} path With a query.
 * @param {[string, (row: T) => import("./dom.js").Child, "number"?][]} columns
 * @param {string} whenEmpty
 */
export function growingTable(path, columns, whenEmpty) {
  /** @type {T[]} */
  const rows = [];
  const element = box("stack");

  /** @param {string} cursor @returns {Promise<HTMLElement[]>} */
  async function more(cursor) {
    /** @type {Page<T>} */
    const { items, next } = await get(`${path}&limit=10${cursor}`);
    rows.push(...items);
    return [
      fill(
        element,
        table(rows, columns, whenEmpty),
        next &&
          box(
            "row",
            button("Show more", () => more(`&cursor=${next}`)),
          ),
      ),
    ];
  }
  return loaded(() => more(""));
}

/** @param {string} filter A query for the list of screenings. */
export const screeningTable = (filter) =>
  growingTable(
    `/screenings?${filter}`,
    [
      ["Response", (/** @type {Screening} */ row) => link(`/screenings/${row.id}`, question(row.request))],
      ["Method", (row) => row.request.method],
      ["Status", (row) => row.status],
      ["Selected", (row) => count(row.selected), "number"],
      ["Submitted", (row) => when(row.createdAt)],
    ],
    "No screenings yet.",
  );

/**
 * Shows a job's progress, and loads the view again when it has ended.
 * @param {string} path @param {Job} job @param {AbortSignal} signal
 */
export function progressOf(path, job, signal) {
  const [bar, state] = [
    h("progress", { max: 1, value: job.progress, ariaLabel: "Progress" }),
    h("p", { className: "soft", role: "status" }),
  ];
  (async () => {
    while (!job.finishedAt && !signal.aborted) {
      try {
        [bar.value, state.textContent] = [
          job.progress,
          job.status === "queued" ? "Waiting for a worker…" : `Running: ${Math.round(100 * job.progress)}%`,
        ];
        job = await get(`${path}?wait=0.5`, signal);
      } catch (error) {
        state.textContent = `${/** @type {Error} */ (error).message} Trying again…`;
        await new Promise((resume) => setTimeout(resume, 2000));
      }
    }
    if (!signal.aborted) go(location.hash.slice(1));
  })();
  return section(
    "In progress",
    bar,
    state,
    box(
      "row",
      button("Cancel", () => post(`${path}/cancel`)),
    ),
  );
}

/** @param {Job} job One that failed or was canceled. */
export const endOf = (job) => h("p", { className: job.error ? "error" : "warning" }, job.error ?? "It was canceled.");

/** @param {string} screeningId @param {string} kind @param {string} caption */
export function plot(screeningId, kind, caption, options = "") {
  const path = (/** @type {string} */ format) => `/screenings/${screeningId}/plots/${kind}.${format}${options}`;
  return loaded(async () => {
    const image = h("img", {
      src: URL.createObjectURL(await (await send(path("svg"))).blob()),
      alt: caption,
      onload: () => URL.revokeObjectURL(image.src),
    });
    const saving = ["svg", "png"].map((format) => button(format.toUpperCase(), () => download(path(format), `${kind}.${format}`)));
    return [h("figure", {}, image, h("figcaption", {}, h("span", {}, caption), ...saving))];
  });
}

/** @param {string} what @param {() => Promise<unknown>} work */
export const deletion = (what, work) =>
  button(`Delete this ${what}`, () => (confirm(`Delete this ${what} for good?`) ? work() : undefined), "danger");

/** @param {Screening} screening */
export const backTo = (screening) => note("In the screening of ", link(`/screenings/${screening.id}`, question(screening.request)));
