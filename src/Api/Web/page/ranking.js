import { download, get, query } from "./api.js";
import { box, button, check, debounced, h, link, section, slot, table } from "./dom.js";
import { count, number, probability, pValue, signed } from "./format.js";

const pageSize = "25";

/** One page of results at a time, with the search and the page in the URL. @param {Screening} screening @param {URLSearchParams} options */
export function ranking({ id, request }, options) {
  const search = h("input", {
    type: "search",
    placeholder: "Search features",
    ariaLabel: "Search features",
    value: options.get("search") ?? "",
  });
  const selectedOnly = h("input", { type: "checkbox", checked: options.has("selected") });
  const [rows, show] = slot();

  /** @type {[string, (row: Result) => import("./dom.js").Child, "number"?][]} */
  const columns = [
    [
      "Rank",
      (row) =>
        h(
          "span",
          {},
          count(row.rank),
          h(
            "span",
            { className: "selected mark", role: "img", ariaLabel: row.selected ? "Selected" : "Not selected" },
            row.selected && "●",
          ),
        ),
      "number",
    ],
    [
      "Feature",
      (row) =>
        Object.assign(link(`/screenings/${id}/features/${row.index}`, row.feature || "(no name)"), {
          title: row.feature,
          className: "name",
        }),
    ],
    ["Utility", (row) => (row.utility === null ? row.status.replaceAll("-", " ") : number(row.utility)), "number"],
    ["Spearman", (row) => signed(row.spearman), "number"],
    ["p", pValue, "number"],
    ["q", (row) => probability(row.qValue), "number"],
  ];

  /** @type {(string | null)[]} */
  const earlier = [];

  /** @param {string | null} cursor @param {string} [focus] The button to give the focus back to. */
  async function load(cursor, focus) {
    const filter = query({ search: search.value, selected: selectedOnly.checked ? "true" : null, cursor });
    if (rows.isConnected) history.replaceState(null, "", `#/screenings/${id}${filter.size ? `?${filter}` : ""}`);
    await show(async () => {
      /** @type {Page<Result>} */
      const { items, next } = await get(`/screenings/${id}/results?${filter}&limit=${pageSize}`);
      return [
        table(items, request.inference?.method === "none" ? columns.slice(0, 4) : columns, "No feature matches."),
        box(
          "row",
          cursor && button(earlier.length ? "Previous" : "First page", () => load(earlier.pop() ?? null, "Previous")),
          next && button("Next", () => (earlier.push(cursor), load(next, "Next"))),
          h("small", {}, h("span", { className: "selected" }, "●"), " selected"),
        ),
      ];
    });
    const buttons = [...rows.querySelectorAll("button")];
    if (focus) (buttons.find((control) => control.textContent === focus) ?? buttons[0])?.focus();
  }

  const restart = () => ((earlier.length = 0), load(null));
  [search.oninput, selectedOnly.onchange] = [debounced(restart), restart];
  load(options.get("cursor"));
  const saving = ["CSV", "TSV", "Parquet"].map((format) =>
    button(format, () => download(`/screenings/${id}/results.${format.toLowerCase()}`, `screening-${id}.${format.toLowerCase()}`)),
  );
  return section("Ranking", box("row", search, check("Selected only", selectedOnly)), rows, box("row", "Download all:", ...saving));
}
