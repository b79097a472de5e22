import { get, post, remove } from "./api.js";
import { box, check, factList, field, form, go, h, heading, section, select, warningList } from "./dom.js";
import { count, when } from "./format.js";
import { deletion, screeningTable } from "./parts.js";
import { columnInput, columnsField } from "./pickers.js";

/** @type {Record<string, string>} */
const characters = { ",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", "|": "vertical bar", ".": "point" };

/** @param {Dataset} data */
const understood = (data) =>
  factList([
    ["Samples", `${count(data.samples)}, in ${data.layout === "samples-in-rows" ? "rows" : "columns"}`],
    ["Features", count(data.features)],
    ["Variables", count(data.variables)],
    ["Format", [data.format, data.compression, data.encoding].filter(Boolean).join(", ")],
    ["Sheet", data.sheet],
    ["Delimiter", data.delimiter && characters[data.delimiter]],
    ["Decimal mark", data.decimal && characters[data.decimal]],
    [
      data.layout === "samples-in-rows" ? "Sample IDs from" : "Feature names from",
      data.idColumn === "" ? "the first column" : data.idColumn,
    ],
    ["Sheet joined on", data.samplesIdColumn === "" ? "its first column" : data.samplesIdColumn],
    ["Skipped", data.skipped.length > 0 && box("", ...data.skipped.map((what) => h("p", {}, what)))],
  ]);

/** @param {string} datasetId @param {Method[]} methods */
function screeningForm(datasetId, methods) {
  const levels = h("textarea", { rows: 3 });
  const levelsField = Object.assign(
    field("Its labels, lowest first", levels, "One a line. If they have no order, choose the method mv below."),
    { hidden: true },
  );
  const [response, responses] = columnInput(datasetId, (columns) => {
    const labels = columns.find((column) => column.name === response.value)?.levels ?? [];
    [levelsField.hidden, levels.value] = [labels.length <= 2, labels.join("\n")];
  });
  response.required = true;
  const [exposuresField, exposures] = columnsField(
    datasetId,
    "Adjust for",
    "Confounders such as age, sex or batch. Optional; press Enter to add another.",
  );
  const [excludedField, excluded] = columnsField(datasetId, "Leave out", "Numeric columns that are no features.");
  const method = select([
    ["", "rc, or rpc-l1 when adjusting"],
    ...methods.map(({ name, summary }) => /** @type {[string, string]} */ ([name, `${name}: ${summary.split(":")[0]}`])),
  ]);
  const inference = select([
    ["", "The method's default"],
    ["permutation", "Permutation"],
    ["wild-bootstrap", "Wild bootstrap"],
    ["none", "None"],
  ]);
  const rule = select([
    ["top", "The top features"],
    ["fdr", "False discovery rate"],
    ["threshold", "Utility above"],
  ]);
  const [bound, variance, symmetric] = [
    h("input", { type: "number", step: "any", min: "0", placeholder: "n / ln n" }),
    h("input", { type: "number", min: "1" }),
    h("input", { type: "checkbox" }),
  ];
  rule.onchange = () => ([bound.value, bound.required] = [rule.value === "fdr" ? "0.05" : "", rule.value !== "top"]);
  const numberIn = (/** @type {HTMLInputElement} */ input) => (input.value ? input.valueAsNumber : null);

  async function submit() {
    /** @type {Screening} */
    const screening = await post("/screenings", {
      datasetId,
      response: response.value,
      exposures: exposures(),
      exclude: excluded(),
      levels: levelsField.hidden ? null : levels.value.split("\n").filter(Boolean),
      method: method.value || null,
      symmetric: symmetric.checked,
      topVariance: numberIn(variance),
      select: { [rule.value]: numberIn(bound) },
      inference: { method: inference.value || null },
    });
    go(`/screenings/${screening.id}`);
  }

  return form("Screen", submit, [
    field("Response", response, "What the features should explain."),
    responses,
    levelsField,
    exposuresField,
    h(
      "details",
      {},
      h("summary", {}, "Method and selection"),
      box(
        "stack",
        box(
          "fields",
          field("Method", method),
          field("P-values", inference),
          field("Select by", rule),
          field("Count, rate or bound", bound),
          field("Most variable only", variance, "How many features to keep."),
          excludedField,
        ),
        check("Treat positive and negative association alike", symmetric),
      ),
    ),
  ]);
}

/** @type {View} */
export async function dataset([id]) {
  const [data, methods] = await Promise.all([
    /** @type {Promise<Dataset>} */ (get(`/datasets/${id}`)),
    /** @type {Promise<Page<Method>>} */ (get("/methods")),
  ]);
  return [
    heading(data.name, `Version ${data.version}, uploaded ${when(data.createdAt)}`),
    ...warningList(data.warnings),
    box("columns", section("What was understood", understood(data)), section("Screen it", screeningForm(id, methods.items))),
    section("Its screenings", screeningTable(`datasetId=${id}`)),
    box(
      "row",
      deletion("dataset and its screenings", () => remove(`/datasets/${id}?cascade=true`).then(() => go("/"))),
    ),
  ];
}
