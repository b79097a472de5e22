import { get, query } from "./api.js";
import { box, button, debounced, field, fill, h } from "./dom.js";
import { count, inCountingOrder } from "./format.js";

let lists = 0;

/** @param {Column} column */
function described({ type, labels, distinct, missing }) {
  const values = labels && labels.length <= 4 ? labels.map(withCount).join(", ") : `${type}, ${count(distinct)} values`;
  return missing ? `${values}; ${count(missing)} missing` : values;
}

/** @param {Group} group */
export const withCount = ({ label, samples }) => `${label} (${count(samples)})`;

/** @param {Column | undefined} column */
export const labelsOf = (column) => (column?.type === "text" ? inCountingOrder(column.labels ?? []) : (column?.labels ?? []));

/** Tells the form that an answer has changed by other means than typing. @param {Element} control */
export const announce = (control) => control.dispatchEvent(new Event("change", { bubbles: true }));

/** @param {string} datasetId @param {Options} filter */
export const columnsOf = async (datasetId, filter) =>
  /** @type {Page<Column>} */ (await get(`/datasets/${datasetId}/columns?${query(filter)}`)).items;

/**
 * An input that suggests a dataset's columns as one types. The search is the server's, so a million columns are no burden.
 * @param {string} datasetId @param {string} name @param {string | null | undefined} value
 * @param {{hint?: string, fits?: (column: Column) => boolean, onText?: (text: string) => void, onColumn?: (column: Column | undefined) => void}} settings
 */
export function columnField(datasetId, name, value, { hint, fits = () => true, onText, onColumn }) {
  const list = h("datalist", { id: `columns-${++lists}` });
  const input = h("input", { autocomplete: "off", placeholder: "Type or pick a column", value: value ?? "" });
  input.setAttribute("list", list.id);
  const text = () => input.value.trim();

  /** @type {Column | undefined} */
  let column;
  let settled = { text: "", done: Promise.resolve() };

  async function suggest() {
    const search = text();
    // Suggestions are a convenience: if they fail, submitting says why.
    const items = await columnsOf(datasetId, { search, limit: "60" }).catch(() => []);
    if (search === text()) fill(list, ...items.filter(fits).map((one) => h("option", { value: one.name }, described(one))));
  }

  /** @param {string} wanted */
  async function look(wanted) {
    const found = wanted && onColumn ? await columnsOf(datasetId, { name: wanted, limit: "1" }) : [];
    if (wanted !== text()) return;
    column = found[0];
    onColumn?.(column);
    announce(input);
  }

  /** Resolves once the controls that depend on the column show it. */
  function settle() {
    if (settled.text !== text()) settled = { text: text(), done: look(text()).catch(() => void (settled.text = "")) };
    return settled.done;
  }

  /** The column, or an error that says what is wrong with the name. */
  function required() {
    if (!column)
      throw new Error(text() ? `There is no column called “${text()}”. Pick one of those that “${name}” suggests.` : `Fill in “${name}”.`);
    return column;
  }

  input.addEventListener("input", () => onText?.(text()));
  input.addEventListener(
    "input",
    debounced(() => Promise.all([suggest(), settle()])),
  );
  input.addEventListener("focus", suggest, { once: true });
  settle();
  return { element: box("", field(name, input, hint), list), input, settle, required };
}

/** A button that takes something out. @param {string} name @param {() => void} onRemove */
export const chip = (name, onRemove) => Object.assign(button(`${name} ✕`, onRemove, "chip"), { ariaLabel: `Remove ${name}` });

/**
 * Several columns. A name that is still being typed counts too.
 * @param {string} datasetId @param {string} name @param {string} hint @param {string[] | null | undefined} values @param {(names: string[]) => void} onChange
 */
export function columnsField(datasetId, name, hint, values, onChange) {
  const chosen = new Set(values);
  const tell = () => onChange([...new Set([...chosen, input.value.trim()].filter(Boolean))]);
  const { element, input } = columnField(datasetId, name, "", { hint, onText: tell });
  const chips = box("row");

  /** @param {string} column */
  function drop(column) {
    chosen.delete(column);
    update();
    input.focus();
  }

  const show = () => fill(chips, ...[...chosen].map((column) => chip(column, () => drop(column))));

  function update() {
    show();
    tell();
    announce(input);
  }

  function add() {
    chosen.add(input.value.trim());
    input.value = "";
    update();
  }

  input.addEventListener("input", (event) => {
    // Picking a suggestion fires an input event that is not typing.
    const isPicked = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
    if (isPicked && input.value.trim()) add();
  });
  input.onkeydown = (event) => {
    if (event.key !== "Enter" || !input.value.trim()) return;
    event.preventDefault();
    add();
  };
  show();
  return box("stack", element, chips);
}

/** A box to tick for each label. @param {Group[]} labels @param {(string | number)[]} ticked @param {(ticked: string[]) => void} onChange */
export function labelBoxes(labels, ticked, onChange) {
  const onchange = () => onChange(boxes.filter(({ checked }) => checked).map(({ value }) => value));
  const boxes = labels.map(({ label }) =>
    h("input", { type: "checkbox", value: label, checked: ticked.map(String).includes(label), onchange }),
  );
  return box("row labels", ...boxes.map((control, k) => h("label", { className: "check" }, control, withCount(labels[k]))));
}
