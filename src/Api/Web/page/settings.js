import { box, check, details, field, h, numberIn, select } from "./dom.js";
import { briefJson } from "./format.js";
import { recall, remember } from "./memory.js";
import { chip, columnField, columnsField } from "./pickers.js";
import { labels } from "./wording.js";

/** @typedef {import("./draft.js").Draft} Draft */

/** Those that have a control. Any other that a draft holds is shown as a chip. */
const controlled = [
  "exposures",
  "subject",
  "pool",
  "minPooled",
  "components",
  "omitSamples",
  "normalize",
  "log2",
  "minMean",
  "minPresent",
  "method",
  "inference",
  "select",
  "gaps",
  "topVariance",
  "categorical",
  "linear",
  "exclude",
  "symmetric",
];

/** @param {Record<string, unknown>} target @param {string} name @param {Partial<HTMLInputElement>} [limits] @param {number} [scale] */
function numberBox(target, name, limits, scale = 1) {
  const known = target[name];
  const input = h("input", {
    type: "number",
    min: "0",
    step: "any",
    ...limits,
    value: typeof known === "number" ? `${+(known * scale).toPrecision(12)}` : "",
  });
  input.oninput = () => (target[name] = input.value ? input.valueAsNumber / scale : null);
  return input;
}

/** @param {Record<string, unknown>} target @param {string} name @param {Choice[]} choices */
function choiceBox(target, name, choices) {
  const control = Object.assign(select(choices), { value: `${target[name] ?? ""}` });
  control.onchange = () => (target[name] = control.value || null);
  return control;
}

/** @param {Record<string, unknown>} target @param {string} name @param {unknown} [ticked] */
function tickBox(target, name, ticked = true) {
  const control = h("input", { type: "checkbox", checked: target[name] === ticked });
  control.addEventListener("change", () => (target[name] = control.checked ? ticked : null));
  return control;
}

/** Sums are offered once the subject has many samples. @param {Draft} draft */
function subject({ data, fields }) {
  const sums = tickBox(fields, "pool", "sum");
  const least = field(
    labels.minPooled,
    numberBox(fields, "minPooled", { min: "1", step: "1", placeholder: "10" }),
    "1 joins technical replicates.",
  );
  const pooling = Object.assign(box("fields ends", check(labels.pool, sums), least), { hidden: !fields.pool });
  least.hidden = !fields.pool;
  sums.onchange = () => (least.hidden = !sums.checked);
  const picker = columnField(data.id, "Subject", fields.subject, {
    hint: "The patient, donor or cell line, if one gave several samples.",
    onText: (name) => (fields.subject = name || null),
    onColumn: (column) => (pooling.hidden = !fields.pool && !(column && data.samples > 2 * column.distinct)),
  });
  return { picker: picker.element, pooling };
}

/** What the answer must allow for. @param {Draft} draft @param {boolean} takesWithin */
export function design(draft, takesWithin) {
  const { data, fields, state } = draft;
  const exposures = columnsField(
    data.id,
    labels.exposures,
    "Age, sex, batch; @total for depth. Enter adds another.",
    fields.exposures,
    (names) => (fields.exposures = names),
  );
  const { picker, pooling } = subject(draft);
  const within = columnField(data.id, labels.within, state.within, {
    hint: "A cell type or a cohort: one answer for each.",
    fits: ({ labels: known }) => !!known,
    onText: (name) => (state.within = name),
  });
  const omitted = (fields.omitSamples ?? []).map((id) => chip(id, () => draft.toggleSample(id)));
  return box(
    "stack",
    box("fields", exposures, picker, takesWithin && within.element),
    pooling,
    omitted.length > 0 && box("row", h("small", {}, labels.omitSamples), ...omitted),
  );
}

/** @param {Draft} draft */
export function scaling({ data, fields }) {
  const components = field(labels.components, numberBox(fields, "components", { min: "1", step: "1" }), "10 allows for ancestry.");
  if (/^(plink|vcf)/.test(data.format) && !(fields.normalize || fields.log2 || fields.minMean)) return box("fields", components);
  const normalize = choiceBox(fields, "normalize", [
    ["", "None"],
    ["median-ratio", "Median ratio: bulk counts"],
    ["total", "Total: sparse counts"],
    ["median", "Median: logs"],
  ]);
  return box(
    "stack",
    box(
      "fields",
      field(labels.normalize, normalize),
      field(labels.minMean, numberBox(fields, "minMean")),
      !!fields.components && components,
    ),
    check(labels.log2, tickBox(fields, "log2")),
  );
}

/** @param {ScreeningRequest} fields */
function selection(fields) {
  const chosen = (fields.select ??= { fdr: 0.05 });
  const rules = /** @type {const} */ (["fdr", "top", "threshold"]);
  const rule = select([
    ["fdr", "False discovery rate"],
    ["top", "The top features"],
    ["threshold", "Utility above"],
  ]);
  rule.value = rules.find((name) => typeof chosen[name] === "number") ?? "fdr";
  const bound = h("input", {
    type: "number",
    step: "any",
    min: "0",
    required: true,
    value: `${chosen.fdr ?? chosen.top ?? chosen.threshold ?? ""}`,
  });
  const write = () => rules.forEach((name) => (chosen[name] = name === rule.value ? numberIn(bound) : null));
  bound.oninput = write;
  rule.onchange = () => {
    bound.value = { fdr: "0.05", top: "50" }[rule.value] ?? "";
    write();
  };
  return [
    field("Select by", rule),
    field("Rate, count or bound", bound),
    field(labels.minEffect, numberBox(chosen, "minEffect"), "On logs, 1 is twofold."),
  ];
}

/** @param {Draft} draft */
function leftovers(draft) {
  const fields = /** @type {Record<string, unknown>} */ (draft.fields);
  const chips = Object.entries(fields)
    .filter(([name, value]) => !controlled.includes(name) && value !== null)
    .map(([name, value]) =>
      chip(`${labels[name] ?? name}: ${JSON.stringify(value)}`, () => {
        delete fields[name];
        draft.changed();
      }),
    );
  return box("row", ...chips);
}

/** @param {Draft} draft @param {Method[]} methods */
export function advanced(draft, methods) {
  const { data, fields } = draft;
  const named = methods
    .filter(({ name }) => name !== "auto")
    .map(({ name, summary }) => /** @type {Choice} */ ([name, `${name}: ${summary.split(":")[0]}`]));
  if (fields.method === "auto") fields.method = null;
  const inference = select([
    ["", "The method's own"],
    ["analytic", "Analytic"],
    ["permutation", "Permutation"],
    ["wild-bootstrap", "Wild bootstrap"],
    ["none", "None"],
  ]);
  inference.value = fields.inference?.method ?? "";
  inference.onchange = () =>
    (fields.inference = inference.value ? { method: /** @type {Schemas["InferenceKind"]} */ (inference.value) } : null);
  const omitted = h("textarea", { rows: 1, value: fields.omitSamples?.join("\n") ?? "" });
  omitted.oninput = () =>
    (fields.omitSamples = omitted.value
      .split("\n")
      .map((id) => id.trim())
      .filter(Boolean));

  /** @param {"categorical" | "linear" | "exclude"} name @param {string} hint */
  const columns = (name, hint) => columnsField(data.id, labels[name], hint, fields[name], (names) => (fields[name] = names));
  const controls = box(
    "fields",
    field("Method", choiceBox(fields, "method", [["", "Automatic: as fits the study"], ...named])),
    field(labels.inference, inference, fields.inference?.replicates ? `${fields.inference.replicates} draws.` : undefined),
    ...selection(fields),
    field(
      "Gaps",
      choiceBox(fields, "gaps", [
        ["", "Skip them"],
        ["lowest", "Below detection: lowest"],
        ["mean", "The feature's mean"],
      ]),
    ),
    field(`${labels.minPresent}, % of samples`, numberBox(fields, "minPresent", { max: "100" }, 100)),
    field(labels.topVariance, numberBox(fields, "topVariance", { min: "1", step: "1" }), "How many features to keep."),
    field(labels.omitSamples, omitted, "One ID a line."),
    columns("categorical", "Such as batches that are numbered."),
    columns("linear", "Such as principal components."),
    columns("exclude", "Numeric columns that are no features."),
  );

  // A closed section must not hide what was asked.
  const { method, gaps, minPresent, topVariance, categorical, linear, exclude, symmetric, select: rule } = fields;
  const isUsualRule = briefJson(rule ?? {}) === '{"fdr":0.05}';
  const set = Object.keys(
    JSON.parse(
      briefJson({
        method,
        inference: fields.inference,
        gaps,
        minPresent,
        topVariance,
        categorical,
        linear,
        exclude,
        symmetric,
        selection: isUsualRule ? null : rule,
      }),
    ),
  );
  const element = details(
    `Advanced${set.length ? `: ${set.map((name) => (labels[name] ?? name).toLowerCase()).join(", ")}` : ""}`,
    box("stack", controls, check("In RC and RPC, treat positive and negative association alike", tickBox(fields, "symmetric"))),
  );
  element.open = recall(`advanced ${data.id}`, false);
  element.ontoggle = () => remember(`advanced ${data.id}`, element.open);
  return box("stack", leftovers(draft), element);
}
