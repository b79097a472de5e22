import { get, query } from "./api.js";
import { box, button, debounced, field, fill, h } from "./dom.js";

let lists = 0;

/**
 * An input that suggests a dataset's columns as one types. The search is the server's, so a million columns are no burden.
 * @param {string} datasetId
 * @param {(columns: Column[]) => void} [onFound]
 * @returns {[HTMLInputElement, HTMLDataListElement]}
 */
export function columnInput(datasetId, onFound) {
  const list = h("datalist", { id: `columns-${++lists}` });
  const input = h("input", { autocomplete: "off", placeholder: "Type to search" });
  input.setAttribute("list", list.id);
  async function suggest() {
    const search = input.value;

    // Suggestions are a convenience: if they fail, submitting says why.
    const { items } = await /** @type {Promise<Page<Column>>} */ (
      get(`/datasets/${datasetId}/columns?${query({ search, limit: "40" })}`)
    ).catch(() => ({ items: [] }));
    if (search !== input.value) return;
    fill(
      list,
      ...items.map((column) =>
        h(
          "option",
          { value: column.name },
          `${column.type}, ${column.distinct} values${column.missing ? `, ${column.missing} missing` : ""}`,
        ),
      ),
    );
    onFound?.(items);
  }
  input.addEventListener("input", debounced(suggest));
  suggest();
  return [input, list];
}

/**
 * Several columns, each shown as a button that takes it out again.
 * @param {string} datasetId @param {string} name @param {string} hint
 * @returns {[HTMLElement, () => string[]]}
 */
export function columnsField(datasetId, name, hint) {
  /** @type {Set<string>} */
  const chosen = new Set();
  const [[input, list], chips] = [columnInput(datasetId), box("row")];
  function show() {
    chips.hidden = chosen.size === 0;
    fill(
      chips,
      ...[...chosen].map((column) =>
        Object.assign(
          button(`${column} ✕`, () => (chosen.delete(column), show(), input.focus()), "chip"),
          { ariaLabel: `Remove ${column}` },
        ),
      ),
    );
  }
  function add() {
    chosen.add(input.value);
    input.value = "";
    input.dispatchEvent(new InputEvent("input", { inputType: "deleteContent" }));
    show();
  }

  // Picking a suggestion fires an input event that is not typing.
  input.addEventListener(
    "input",
    (event) => input.value && (!(event instanceof InputEvent) || event.inputType === "insertReplacementText") && add(),
  );
  input.onkeydown = (event) => void (event.key === "Enter" && input.value && (event.preventDefault(), add()));
  show();
  return [box("stack", field(name, input, hint), list, chips), () => [...new Set([...chosen, input.value].filter(Boolean))]];
}
