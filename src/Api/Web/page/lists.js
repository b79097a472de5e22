import { each, get } from "./api.js";
import { box, button, debounced, h, link, slot, table } from "./dom.js";
import { count, jobQuestion, versioned, when } from "./format.js";
import { recall, remember } from "./memory.js";

const firstRows = 10;
const moreRows = 50;

/**
 * A list as a table that grows on request and is searched by all that it shows. Both outlive Back.
 * @template T
 * @param {string} name Says what it lists, and is its own in this view.
 * @param {() => AsyncIterable<T> | Iterable<T>} open
 * @param {TableColumn<T>[]} columns
 * @param {string} whenEmpty
 */
export function list(name, open, columns, whenEmpty) {
  const key = `list ${location.hash.split("?")[0]} ${name}`;
  const state = recall(key, { search: "", rows: firstRows });
  const search = h("input", {
    type: "search",
    placeholder: `Search ${name}`,
    ariaLabel: `Search ${name}`,
    value: state.search,
    hidden: !state.search,
  });
  const [element, show] = slot();

  /** @param {T} row */
  const textOf = (row) => box("", ...columns.flatMap(([, cell]) => [cell(row), " "])).textContent.toLowerCase();

  async function load() {
    remember(key, state);
    const wanted = state.search.trim().toLowerCase();
    const rows = [];
    for await (const row of open()) {
      if (!wanted || textOf(row).includes(wanted)) rows.push(row);
      if (rows.length > state.rows) break;
    }

    const hasMore = rows.length > state.rows;
    if (hasMore || rows.length > firstRows) search.hidden = false;
    return [
      table(rows.slice(0, state.rows), columns, wanted ? "Nothing matches." : whenEmpty),
      hasMore && box("row", button("Show more", grow)),
    ];
  }

  async function grow() {
    state.rows += Math.max(moreRows, state.rows);
    await show(load);
    /** @type {HTMLElement | null} */ (element.querySelector(":scope > .row button") ?? element.querySelector(".scroll"))?.focus({
      preventScroll: true,
    });
  }

  search.oninput = debounced(() => {
    Object.assign(state, { search: search.value, rows: firstRows });
    show(load);
  });
  search.onkeydown = (event) => event.key !== "Enter";
  show(load);
  return box("stack", search, element);
}

/** Datasets never change. @type {Map<string, Promise<Dataset>>} */
const datasets = new Map();

/** @param {string | null | undefined} id */
export function datasetOf(id) {
  const found = datasets.get(`${id}`) ?? /** @type {Promise<Dataset>} */ (get(`/datasets/${id}`));
  datasets.set(`${id}`, found);
  found.catch(() => datasets.delete(`${id}`));
  return found;
}

/** @template {Screening | Batch} T @param {string} path With a query. @returns {AsyncGenerator<T & {dataset: string}>} */
export async function* withDatasets(path) {
  for await (const job of /** @type {AsyncGenerator<T>} */ (each(path, 100))) {
    yield { ...job, dataset: await datasetOf(job.request.datasetId).then(versioned, () => "deleted") };
  }
}

/** The screenings that stand alone, and then the batches. @param {string} filter A query for both lists. */
export function jobTables(filter) {
  /** @type {TableColumn<{dataset: string}>[]} */
  const ofDataset = filter.startsWith("datasetId") ? [] : [["Dataset", (row) => row.dataset, "prose"]];
  return [
    list(
      "screenings",
      () => /** @type {AsyncGenerator<Screening & {dataset: string}>} */ (withDatasets(`/screenings?inBatch=false&${filter}`)),
      [
        ["Question", (row) => link(`/screenings/${row.id}`, jobQuestion(row)), "prose"],
        ...ofDataset,
        ["Method", (row) => row.request.method, "minor"],
        ["Selected", (row) => (row.status === "succeeded" ? count(row.selected) : row.status), "number"],
        ["Submitted", (row) => when(row.createdAt), "minor"],
      ],
      "No single screenings yet.",
    ),
    list(
      "batches",
      () => /** @type {AsyncGenerator<Batch & {dataset: string}>} */ (withDatasets(`/batches?${filter}`)),
      [
        ["Batch", (row) => link(`/batches/${row.id}`, jobQuestion(row)), "prose"],
        ...ofDataset,
        ["Screenings", (row) => (row.status === "succeeded" ? count(row.screenings.length) : row.status), "number"],
        ["Submitted", (row) => when(row.createdAt), "minor"],
      ],
      "",
    ),
  ];
}
