import { get } from "./api.js";
import { box, h, link } from "./dom.js";
import { cell, featureName } from "./format.js";
import { ranking } from "./ranking.js";

/** Those that a phone has room for. */
const mainFields = ["effect", "qValue"];

/** Those that only a wide screen has room for. */
const extraFields = ["mean", "standardError", "utility"];

/** @param {string} path A screening's. @param {Result} row */
function featureCell(path, row) {
  const title = featureName(row);
  const name = Object.assign(link(`${path}/features/${row.index}`, title), { title, className: "name" });
  const notes = [row.feature, ...Object.values(row.annotations ?? {})].filter((text) => text && text !== title);
  const line = [(row.wildCells ?? 0) >= 0.5 && "has a wild value", ...notes].filter(Boolean).join(" · ");
  return box("", name, line && h("small", { className: "name", title: line }, line));
}

/**
 * A screening's features.
 * @param {Source} source @param {URLSearchParams} options @param {Options} fixed @param {(result: Result | null) => void} [onPoint]
 * @returns {Promise<[HTMLElement, (result: Result | null) => void]>} The table, and what marks a result's row.
 */
export async function featureTable(source, options, fixed, onPoint) {
  /** @type {Page<ResultField>} */
  const { items: fields } = await get("/result-fields");
  /** @type {Map<number, HTMLElement>} */
  let shown = new Map();

  /** @param {Result[]} items @param {import("./ranking.js").Sorter} sorter @param {string} sort @returns {TableColumn<Result>[]} */
  function columnsFor(items, sorter, sort) {
    const filled = fields.filter(({ name, heading }) => heading && (sort === name || items.some((row) => row[name] !== null)));
    const hasMain = filled.some(({ name }) => mainFields.includes(name));
    const hasPValues = filled.some(({ name }) => name === "pValue");

    /** @param {string} name */
    function classesOf(name) {
      if (mainFields.includes(name) || !hasMain || sort === name || (name === "utility" && !hasPValues)) return "number";
      return extraFields.includes(name) ? "number extra" : "number minor";
    }

    return [
      ["Feature", (row) => featureCell(source.path, row)],
      ...filled.map(
        ({ name, heading, description, sortable }) =>
          /** @type {TableColumn<Result>} */ ([
            sortable ? sorter(name, heading ?? name, description) : heading,
            (row) => cell(name, row),
            classesOf(name),
          ]),
      ),
    ];
  }

  /** @param {Result[]} items @param {HTMLElement[]} rows */
  function onShown(items, rows) {
    shown = new Map(items.map(({ index }, k) => [index, rows[k]]));
    rows.forEach((row, k) => {
      ["mouseenter", "focusin"].forEach((type) => row.addEventListener(type, () => onPoint?.(items[k])));
      ["mouseleave", "focusout"].forEach((type) => row.addEventListener(type, () => onPoint?.(null)));
    });
  }

  return [
    ranking({ source, noun: "features", options, fixed }, columnsFor, onShown),
    (result) => shown.forEach((row, index) => row.classList.toggle("pointed", index === result?.index)),
  ];
}
