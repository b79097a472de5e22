import { get, post } from "./api.js";
import { lineChart } from "./chart.js";
import { box, check, factList, field, form, go, h, link, note, section, select, table } from "./dom.js";
import { count, number } from "./format.js";
import { growingTable } from "./lists.js";
import { backTo, inPlaceOfResults } from "./parts.js";
import { warningList } from "./warnings.js";

/** @param {Screening} screening @returns {Choice[]} */
function modelsFor({ events, groups, request }) {
  /** @type {[Choice, boolean][]} */
  const models = [
    [["linear", "Linear (SCAD), of the selected features"], events === null && groups?.length !== 2],
    [["logistic", "Logistic (lasso), of the selected features"], groups?.length === 2],
    [["varying-coefficient", "Varying with the exposure"], events === null && !groups && request.exposures?.length === 1],
    [["forward", "Forward selection, among all features"], true],
  ];
  return models.filter(([, fits]) => fits).map(([choice]) => choice);
}

/** @param {Screening} screening */
export function secondStage(screening) {
  const path = `/screenings/${screening.id}/refinements`;
  const model = select(modelsFor(screening));
  const tuning = select([
    ["bic", "BIC"],
    ["cv", "Cross-validation"],
  ]);
  const evaluate = h("input", { type: "checkbox", checked: true });
  const hold = h("input", { type: "checkbox", checked: true });
  const penalised = box("stack", field("Tuned by", tuning), check("Estimate the error on held-out samples", evaluate));
  const holding = check("Keep the exposures in the model", hold);
  function showOptions() {
    penalised.hidden = model.value === "forward";
    holding.hidden = !["linear", "logistic"].includes(model.value) || !screening.request.exposures?.length;
  }
  async function submit() {
    const options = penalised.hidden ? {} : { tuning: tuning.value, evaluate: evaluate.checked ? {} : null };

    /** @type {Refinement} */
    const job = await post(path, { model: model.value, ...options, holdExposures: holding.hidden ? null : hold.checked });
    go(`/refinements/${job.id}`);
  }
  model.onchange = showOptions;
  showOptions();
  return section(
    "Second stage",
    note("A model keeps only the features that add something to each other."),
    form("Fit", submit, [field("Model", model), penalised, holding]),
    growingTable(
      `${path}?`,
      [
        ["Model", (/** @type {Refinement} */ row) => link(`/refinements/${row.id}`, row.request.model)],
        ["Status", (row) => row.status],
        ["Kept", (row) => count(row.kept?.length ?? null), "number"],
      ],
      "",
    ),
  );
}

/** @param {Fitted} job @param {Screening} screening */
const steps = (job, screening) =>
  section(
    `Taken: ${job.kept.length} of ${count(screening.features)} features`,
    table(
      job.kept,
      [
        ["Step", (row) => job.kept.indexOf(row) + 1, "number"],
        ["Feature", (row) => link(`/screenings/${screening.id}/features/${row.index}`, row.feature)],
        ["p, given those before", (row) => number(row.pValue ?? null), "number"],
      ],
      "No feature was strong enough to be taken.",
    ),
    note("These p-values order the steps, and are not for inference."),
  );

/** @param {Fitted} job @param {Screening} screening */
function kept(job, screening) {
  if (job.interceptCurve) {
    const curves = [...job.kept, { feature: "The intercept", curve: job.interceptCurve }];
    return box(
      "charts",
      ...curves.map(({ feature, curve }) =>
        lineChart(
          feature,
          screening.request.exposures?.[0] ?? "",
          (curve ?? []).map((point) => ({ x: point.exposure, y: point.estimate, low: point.lower, high: point.upper })),
          { y: 0 },
        ),
      ),
    );
  }
  return box(
    "stack",
    table(
      job.kept,
      [
        ["Feature", (row) => link(`/screenings/${screening.id}/features/${row.index}`, row.feature)],
        ["Coefficient", (row) => number(row.coefficient), "number"],
      ],
      "No feature improves on a constant.",
    ),
    note(`The intercept is ${number(job.intercept)}.`),
  );
}

/** @param {Fitted} job */
const heldOut = ({ heldOut: found, request }) =>
  !found
    ? note("It was not asked for.")
    : box(
        "stack",
        factList([
          [
            request.model === "logistic" ? "Share misclassified" : "Mean squared error",
            `${number(found.error)}${found.spread === null ? "" : ` (SD ${number(found.spread)})`}`,
          ],
          ["Predicting a constant", number(found.baselineError)],
          ["AUC", found.auc !== null && number(found.auc)],
        ]),
        note(`Over ${found.splits} splits, with the screening redone inside each.`),
      );

/** @param {Fitted} job */
function tuning(job) {
  const points = job.path.filter((step) => step.lambda > 0).map((step) => ({ x: Math.log10(step.lambda), y: step.criterion }));
  return points.length
    ? lineChart(
        `${job.request.tuning === "bic" ? "BIC" : "Cross-validated error"}; the dashed line is the penalty chosen`,
        "log10 λ",
        points,
        { x: Math.log10(job.lambda) },
      )
    : null;
}

/** @type {View} */
export async function refinement([id], _, signal) {
  /** @type {Fitted} */
  const job = await get(`/refinements/${id}`);

  /** @type {Screening} */
  const screening = await get(`/screenings/${job.screeningId}`);
  const curves = job.interceptCurve;
  const model = () =>
    box(
      curves ? "stack" : "columns",
      section(`Kept: ${job.kept.length} of ${screening.selected} features`, kept(job, screening)),
      box(curves ? "columns" : "stack", section("Error on held-out samples", heldOut(job)), section("Tuning", tuning(job))),
    );
  return [
    box("heading", h("h1", {}, `Second stage: ${job.request.model} model`), backTo(screening)),
    ...warningList(job.warnings, screening.request.datasetId ?? ""),
    inPlaceOfResults(`/refinements/${id}`, job, signal) ?? (job.request.model === "forward" ? steps(job, screening) : model()),
  ];
}
