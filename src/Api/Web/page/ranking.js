import { get, query } from "./api.js";
import { box, button, check, debounced, fill, h, slot, table } from "./dom.js";
import { count } from "./format.js";
import { keepInAddress } from "./memory.js";
import { tableDownloads } from "./parts.js";

const pageSize = "20";

/** Fields of which the least is the best. */
const ascending = /^rank$|Value$/;

/**
 * @typedef {{rank: number, selected: boolean}} Ranked
 * @typedef {(name: string, heading: string, description?: string | null) => HTMLElement} Sorter
 */

/** @param {Ranked} row */
const rankCell = (row) =>
  h(
    "span",
    {},
    count(row.rank),
    h("span", { className: "selected mark", role: "img", ariaLabel: row.selected ? "Selected" : "Not selected" }, row.selected && "●"),
  );

/**
 * One page of a job's results at a time, with the search, the order and the page in the address. Its downloads hold the same rows.
 * @template {Ranked} T
 * @param {{source: Source, noun: string, options: URLSearchParams, fixed?: Options}} what `fixed` narrows the list for good.
 * @param {(items: T[], sorter: Sorter, sort: string) => TableColumn<T>[]} columnsFor
 * @param {(items: T[], rows: HTMLElement[]) => void} [onShown]
 */
export function ranking({ source, noun, options, fixed = {} }, columnsFor, onShown) {
  const view = location.hash.slice(1).split("?")[0];
  const search = h("input", {
    type: "search",
    placeholder: `Search ${noun}`,
    ariaLabel: `Search ${noun}`,
    value: options.get("search") ?? "",
  });
  const selectedOnly = h("input", { type: "checkbox", checked: options.has("selected") });
  const [rows, show] = slot();
  const downloads = box("row");
  let sort = options.get("sort") ?? "rank";
  /** @type {(string | null)[]} */
  const earlier = [];

  const filter = () => ({
    search: search.value.trim(),
    selected: selectedOnly.checked ? "true" : null,
    sort: sort === "rank" ? null : sort,
  });

  /** @type {Sorter} */
  function sorter(name, heading, description) {
    const [first, other] = ascending.test(name) ? [name, `-${name}`] : [`-${name}`, name];
    const control = button(
      heading,
      () => {
        sort = sort === first ? other : first;
        return restart(heading);
      },
      "sort",
    );
    control.title = description ?? "";
    if (sort === first || sort === other) control.dataset.order = sort === name ? "ascending" : "descending";
    return control;
  }

  /** @param {T[]} items */
  function tableOf(items) {
    const element = table(
      items,
      [[sorter("rank", "Rank"), rankCell, "number"], ...columnsFor(items, sorter, sort.replace("-", ""))],
      "Nothing matches.",
    );
    element.querySelectorAll("th button").forEach((control) => {
      /** @type {HTMLElement} */ (control.parentElement).ariaSort = control.getAttribute("data-order");
    });
    onShown?.(items, [.../** @type {NodeListOf<HTMLElement>} */ (element.querySelectorAll("tbody tr"))]);
    return element;
  }

  function showDownloads() {
    const { search: text, selected } = filter();
    const which = `${selected ? "the selected" : text ? "the" : "all"} ${noun}${text ? ` that match “${text}”` : ""}`;
    fill(
      downloads,
      h("small", {}, `Download ${which}:`),
      ...tableDownloads(source, () => query({ ...fixed, ...filter() }), `${selected ? "selected" : ""} ${text}`),
    );
  }

  /** @param {string | null} cursor @param {string} [focus] The button to give the focus back to. */
  async function load(cursor, focus) {
    keepInAddress(view, query({ ...filter(), cursor }));
    showDownloads();
    await show(async () => {
      /** @type {Page<T>} */
      const { items, next } = await get(`${source.path}/results?${query({ ...fixed, ...filter(), cursor, limit: pageSize })}`);
      const previous = button(earlier.length ? "Previous" : "First page", () => load(earlier.pop() ?? null, "Previous"));
      const following = button("Next", () => {
        earlier.push(cursor);
        return load(next, "Next");
      });
      const legend = h("small", {}, h("span", { className: "selected" }, "●"), " selected");
      return [tableOf(items), box("row", cursor && previous, next && following, legend)];
    });

    const buttons = [...rows.querySelectorAll("button")];
    if (focus) (buttons.find((control) => control.textContent === focus) ?? buttons.at(-1))?.focus();
  }

  /** @param {string} [focus] */
  function restart(focus) {
    earlier.length = 0;
    return load(null, focus);
  }

  search.addEventListener("input", showDownloads);
  search.oninput = debounced(restart);
  selectedOnly.onchange = () => restart();
  load(options.get("cursor"));
  return box("stack", box("row", search, check("Selected only", selectedOnly)), rows, downloads);
}
