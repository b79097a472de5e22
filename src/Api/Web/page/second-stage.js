import { each, post } from "./api.js";
import { box, check, field, form, go, h, link, loaded, note, section, select } from "./dom.js";
import { count } from "./format.js";
import { list } from "./lists.js";
import { columnsOf } from "./pickers.js";

// The service's own bounds, so that no model is offered that it would refuse.
const mostColumns = 2000;
const fewestSamples = 10;
const fewestSubjects = 5;

/** @param {Screening} screening @param {Dataset} data */
async function hasOneSmoothExposure({ request }, data) {
  const [name, ...others] = request.exposures ?? [];
  if (!name || others.length || request.components || request.categorical?.includes(name)) return false;
  const [column] = await columnsOf(data.id, { name });
  return !column || (column.type === "numeric" && column.distinct > (request.basisSize ?? 20));
}

/** @param {Screening} screening @param {Dataset} data @returns {Promise<Choice[]>} */
async function modelsFor(screening, data) {
  const { events, groups, request, samples } = screening;
  if (request.interaction || samples < fewestSamples || ((groups?.length ?? 0) > 2 && !request.levels)) return [];
  const fits = (/** @type {number} */ columnsEach) =>
    events === null && !!screening.selected && columnsEach * screening.selected <= mostColumns;

  /** @type {[Choice, boolean][]} */
  const models = [
    [["linear", "Linear (SCAD), of the selected features"], fits(1) && groups?.length !== 2],
    [["logistic", "Logistic (lasso), of the selected features"], fits(1) && groups?.length === 2],
    [["varying-coefficient", "Varying with the exposure"], fits(4) && !groups && (await hasOneSmoothExposure(screening, data))],
    [["forward", "Forward selection, among all features"], true],
  ];
  return models.filter(([, isOffered]) => isOffered).map(([choice]) => choice);
}

/** @param {Screening} screening @param {Choice[]} models */
function modelForm(screening, models) {
  const hasFolds = (screening.subjects ?? fewestSubjects) >= fewestSubjects;
  const hasSplits = hasFolds && 0.75 * screening.samples >= fewestSamples + (screening.request.exposures?.length ?? 0);
  const model = select(models);
  const tuning = select(
    hasFolds
      ? [
          ["cv", "Cross-validation"],
          ["bic", "BIC, which keeps fewer"],
        ]
      : [["bic", "BIC"]],
  );
  const evaluate = h("input", { type: "checkbox", checked: hasSplits });
  const hold = h("input", { type: "checkbox", checked: true });
  const penalised = box("stack", field("Tuned by", tuning), hasSplits && check("Estimate the error on held-out samples", evaluate));
  const holding = check("Keep the exposures in the model", hold);

  function showOptions() {
    penalised.hidden = model.value === "forward";
    holding.hidden = !["linear", "logistic"].includes(model.value) || !screening.request.exposures?.length;
  }

  async function submit() {
    const options = penalised.hidden ? {} : { tuning: tuning.value, evaluate: evaluate.checked ? {} : null };
    /** @type {Job} */
    const job = await post(`/screenings/${screening.id}/refinements`, {
      model: model.value,
      ...options,
      holdExposures: holding.hidden ? null : hold.checked,
    });
    go(`/refinements/${job.id}`);
  }

  model.onchange = showOptions;
  showOptions();
  const isCrowded = (screening.selected ?? 0) > mostColumns;
  return form("Fit", submit, [
    field("Model", model, isCrowded ? "The other models take up to 2,000 selected features." : undefined),
    penalised,
    holding,
  ]);
}

/** @param {Screening} screening @param {Dataset} data */
export const secondStage = (screening, data) =>
  section(
    "Second stage",
    note("A model keeps only the features that add something to each other."),
    loaded(async () => {
      const models = await modelsFor(screening, data);
      return [
        models.length
          ? modelForm(screening, models)
          : note("None fits here: they need ten samples or more, and two groups, a number or a time."),
      ];
    }),
    list(
      "models",
      () => /** @type {AsyncGenerator<Refinement>} */ (each(`/screenings/${screening.id}/refinements?`, 20)),
      [
        ["Model", (row) => link(`/refinements/${row.id}`, row.request.model)],
        ["Status", (row) => row.status],
        ["Kept", (row) => count(row.kept?.length ?? null), "number"],
      ],
      "",
    ),
  );
