import { box, field, fieldset, fill, h, note, select } from "./dom.js";
import { columnField, labelBoxes, labelsOf, withCount } from "./pickers.js";

/**
 * One kind of question. Its controls write to its answer, and `read` throws where that is not complete.
 * @typedef {import("./draft.js").Answer} Answer
 * @typedef {{element: HTMLElement, pickers: ReturnType<typeof columnField>[], read: () => {request?: ScreeningRequest, batch?: BatchRequest}}} Asking
 * @typedef {(datasetId: string, answer: Answer) => Asking} Kind
 */

/** A first guess, which stays in view and can be changed. */
const usualReference =
  /\b(controls?|ctrl|normal|healthy|hc|wt|wild.?type|placebo|untreated|vehicle|dmso|baseline)\b|^(no|non.*|neg(ative)?|false|0)$/i;
const eventWord = /^(dead|deceased|died|1:.+)$/i;
const yes = /^(1|true|yes)$/i;

/** Only under such a name does a yes or a 1 surely mean the event. Under "censored" or "alive" it means the opposite. */
const eventName = /event|dead|death|died|deceased|relapse|recur|progress|status/i;
const doubtfulName = /cens|cnsr|csr|zensiert|alive|living|surviv|free|\bno|without/i;

/** @param {Column} column */
const hasGroups = ({ labels }) => (labels?.length ?? 0) > 1;

/** @param {Group[]} labels */
const referenceIn = (labels) => labels.find(({ label }) => usualReference.test(label)) ?? labels[0];

/** @param {Column} column */
function requireGroups(column) {
  if (!hasGroups(column)) throw new Error(`“${column.name}” has ${column.distinct < 2 ? "too few" : "too many"} values to be groups.`);
  return column;
}

/** @type {Kind} */
function twoGroups(datasetId, answer) {
  const roles = box("stack");

  /** @param {Column | undefined} column */
  function onColumn(column) {
    const labels = labelsOf(column);
    if (labels.length < 2) return fill(roles);
    const reference = referenceIn(labels);
    answer.compare ??= {
      case: labels
        .filter((group) => group !== reference)
        .slice(0, 1)
        .map(({ label }) => label),
      reference: [reference.label],
    };
    const { case: cases, reference: references } = answer.compare;
    const controls = labels.map(({ label }) => {
      const isReference = references?.map(String).includes(label) ?? true;
      const value = cases.map(String).includes(label) ? "case" : isReference ? "reference" : "";
      return Object.assign(
        select([
          ["", "Leave out"],
          ["case", "Case"],
          ["reference", "Reference"],
        ]),
        { value, onchange },
      );
    });

    function onchange() {
      const having = (/** @type {string} */ role) => labels.filter((_, k) => controls[k].value === role).map(({ label }) => label);
      answer.compare = { case: having("case"), reference: having("reference") };
    }

    fill(
      roles,
      box("fields labels", ...labels.map((group, k) => field(withCount(group), controls[k]))),
      note("A positive effect will mean higher in the cases."),
    );
  }

  const picker = columnField(datasetId, "Column of groups", answer.response, {
    fits: hasGroups,
    onColumn,
    onText: (response) => Object.assign(answer, { response, compare: null }),
  });

  function read() {
    const { name } = requireGroups(picker.required());
    if (!answer.compare?.case.length || answer.compare.reference?.length === 0)
      throw new Error("Make at least one label a case, and one a reference.");
    return { request: { response: name, compare: answer.compare } };
  }

  return { element: box("stack", picker.element, roles), pickers: [picker], read };
}

/** A column of labels, with a line that lists them. @param {string} datasetId @param {Answer} answer @param {string} name @param {string} [hint] */
function groupsField(datasetId, answer, name, hint) {
  const listing = note();
  const picker = columnField(datasetId, name, answer.response, {
    hint,
    fits: hasGroups,
    onText: (response) => Object.assign(answer, { response, reference: null, levels: null }),
    onColumn(column) {
      const labels = labelsOf(column);
      const against = answer.reference ? `; each against ${answer.reference.join(" + ")}` : "";
      const order = answer.levels ? `; in the order ${answer.levels.join(", ")}` : "";
      listing.textContent = labels.slice(0, 40).map(withCount).join(", ") + (labels.length > 40 ? ", …" : "") + against + order;
    },
  });
  return { picker, element: box("stack", picker.element, listing) };
}

/** @type {Kind} */
function severalGroups(datasetId, answer) {
  const { picker, element } = groupsField(datasetId, answer, "Column of the groups");
  const mode = select([
    ["", "Any difference among them"],
    ["pairs", "Every pair"],
  ]);
  mode.value = answer.pairs ? "pairs" : "";
  mode.onchange = () => (answer.pairs = mode.value === "pairs");

  function read() {
    const { name, type } = requireGroups(picker.required());
    if (answer.pairs) return { batch: { eachPairOf: name }, request: { levels: answer.levels } };
    if (type === "numeric")
      throw new Error(`The labels of “${name}” are numbers, and would be tested for a trend. Choose “Every pair”, or “Follow a number”.`);
    return { request: { response: name } };
  }

  return { element: box("stack", element, field("Look for", mode)), pickers: [picker], read };
}

/** @type {Kind} */
function markers(datasetId, answer) {
  const { picker, element } = groupsField(datasetId, answer, "Column of clusters or groups", "Each is compared with all the rest.");
  return {
    element,
    pickers: [picker],
    read: () => ({ batch: { eachClassOf: requireGroups(picker.required()).name, reference: answer.reference } }),
  };
}

/** @type {Kind} */
function interaction(datasetId, answer) {
  const isOfGroups = !answer.response || !!answer.compare;
  const effect = (isOfGroups ? twoGroups : aNumber)(datasetId, answer);
  const baseline = box("stack");
  const other = columnField(datasetId, "Does their difference depend on", answer.interaction?.variable, {
    hint: "Such as the genotype, for: does the drug act differently in the mutant?",
    onText: (variable) => (answer.interaction = { variable }),
    onColumn(column) {
      const labels = column?.type === "text" ? labelsOf(column) : [];
      if (!answer.interaction || labels.length === 0) return fill(baseline);
      const rule = answer.interaction;
      const reference = select(labels.map((group) => [group.label, withCount(group)]));
      reference.value = `${(rule.reference ??= referenceIn(labels).label)}`;
      reference.onchange = () => (rule.reference = reference.value);
      fill(baseline, field("Its baseline", reference, "A positive effect will mean a larger difference than there."));
    },
  });
  return {
    element: box("stack", effect.element, other.element, baseline),
    pickers: [...effect.pickers, other],
    read: () => ({ request: { ...effect.read().request, interaction: { ...answer.interaction, variable: other.required().name } } }),
  };
}

/** @type {Kind} */
function aNumber(datasetId, answer) {
  const levels = h("textarea", { rows: 3, oninput: () => (answer.levels = levels.value.split("\n").filter(Boolean)) });
  const order = Object.assign(field("Its labels, lowest first", levels, "One a line."), { hidden: true });
  const picker = columnField(datasetId, "Response", answer.response, {
    hint: "A measurement, a dose or a grade. Features that rise or fall with it are found.",
    onText: (response) => Object.assign(answer, { response, levels: null }),
    onColumn(column) {
      order.hidden = column?.type !== "text";
      if (column?.levels) answer.levels ??= labelsOf(column).map(({ label }) => label);
      levels.value = answer.levels?.join("\n") ?? "";
    },
  });

  function read() {
    const { name, type } = picker.required();
    if (type === "text" && !answer.levels?.length) throw new Error(`“${name}” is text. List its labels, lowest first.`);
    return { request: { response: name, levels: answer.levels } };
  }

  return { element: box("stack", picker.element, order), pickers: [picker], read };
}

/** @param {Column} column */
function surelyEvents({ name, labels }) {
  const texts = (labels ?? []).map(({ label }) => label);
  const isPlainFlag = eventName.test(name) && !doubtfulName.test(name) && !texts.includes("2");
  return texts.filter((text) => eventWord.test(text) || (isPlainFlag && yes.test(text)));
}

/** @type {Kind} */
function survival(datasetId, answer) {
  const meaning = box("stack");
  const time = columnField(datasetId, "Time", answer.response, {
    hint: "To the event, or to the end of follow-up.",
    fits: ({ type }) => type === "numeric",
    onText: (response) => (answer.response = response),
    onColumn() {},
  });
  const event = columnField(datasetId, "Event column", answer.event, {
    hint: "Says whether the time ended in the event.",
    fits: hasGroups,
    onText: (name) => Object.assign(answer, { event: name, eventValues: null }),
    onColumn(column) {
      if (!column?.labels) return fill(meaning);
      const boxes = labelBoxes(labelsOf(column), (answer.eventValues ??= surelyEvents(column)), (ticked) => (answer.eventValues = ticked));
      fill(meaning, fieldset("Which values mean the event?", boxes));
    },
  });

  function read() {
    const request = { response: time.required().name, event: event.required().name, eventValues: answer.eventValues };
    if (!answer.eventValues?.length)
      throw new Error(`Tick the values of “${request.event}” that mean that the event happened. In a column of censoring, that is 0.`);
    return { request };
  }

  return { element: box("stack", box("fields", time.element, event.element), meaning), pickers: [time, event], read };
}

/** @type {Record<string, [string, Kind]>} */
export const kinds = {
  groups: ["Compare two groups", twoGroups],
  several: ["Compare several groups", severalGroups],
  markers: ["Markers of every group", markers],
  interaction: ["An interaction", interaction],
  number: ["Follow a number", aNumber],
  survival: ["Time to an event", survival],
};
