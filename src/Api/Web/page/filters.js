import { box, button, field, fill, h, numberIn } from "./dom.js";
import { announce, columnField, labelBoxes, labelsOf } from "./pickers.js";

/** @param {Rule} rule @param {"min" | "max"} end */
function bound(rule, end) {
  const input = h("input", { type: "number", step: "any", value: `${rule[end] ?? ""}`, oninput: () => (rule[end] = numberIn(input)) });
  return field(end === "min" ? "At least" : "At most", input);
}

/** Labels to keep, or a range of numbers. @param {Rule} rule @param {Column} column */
function choicesFor(rule, column) {
  const hasRange = (rule.min ?? rule.max ?? null) !== null;
  const range = (hasRange || !column.labels) && column.type === "numeric" && box("fields", bound(rule, "min"), bound(rule, "max"));
  if (!column.labels || (hasRange && !rule.in && !rule.notIn)) return [range];
  const labels = labelsOf(column);
  const dropped = rule.notIn?.map(String) ?? [];
  Object.assign(rule, { in: (rule.in ?? labels.map(({ label }) => label)).filter((label) => !dropped.includes(`${label}`)), notIn: null });
  return [labelBoxes(labels, rule.in ?? [], (ticked) => (rule.in = ticked)), range];
}

/** @param {string} datasetId @param {Rule} rule @param {() => void} onRemove */
function ruleControls(datasetId, rule, onRemove) {
  const choices = box("stack");
  const picker = columnField(datasetId, "Keep samples by", rule.variable, {
    onText: (variable) => Object.assign(rule, { variable, in: null, notIn: null, min: null, max: null }),
    onColumn: (column) => fill(choices, ...(column ? choicesFor(rule, column) : [])),
  });

  /** A filter that says nothing is never dropped: the screening would run on samples that the user meant to leave out. */
  function read() {
    const { name, type } = picker.required();
    if (rule.in?.length === 0) throw new Error(`The filter on “${name}” keeps no label. Tick one, or remove the filter.`);
    if ((rule.in ?? rule.notIn ?? rule.min ?? rule.max ?? null) !== null) return rule;
    throw new Error(
      type === "text"
        ? `“${name}” has too many labels to filter by. Remove the filter.`
        : `Give the filter on “${name}” a bound, or remove it.`,
    );
  }

  return { element: box("panel stack", picker.element, choices, box("row", button("Remove this filter", onRemove))), picker, read };
}

/** @param {string} datasetId @param {Rule[]} rules Changed in place. */
export function filters(datasetId, rules) {
  /** @type {Map<Rule, ReturnType<typeof ruleControls>>} */
  const shown = new Map();
  const list = box("stack");

  /** @param {Rule} rule */
  function show(rule) {
    const controls = ruleControls(datasetId, rule, () => {
      rules.splice(rules.indexOf(rule), 1);
      shown.delete(rule);
      controls.element.remove();
      adding.focus();
      announce(adding);
    });
    shown.set(rule, controls);
    list.append(controls.element);
    return controls;
  }

  const adding = button("Filter the samples", () => {
    rules.push({ variable: "" });
    show(rules[rules.length - 1]).picker.input.focus();
  });
  rules.forEach(show);
  return {
    element: box("stack", list, box("row", adding)),
    pickers: () => [...shown.values()].map(({ picker }) => picker),
    read: () => [...shown.values()].map(({ read }) => read()),
  };
}
