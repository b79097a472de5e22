import { get, remove, save } from "./api.js";
import { lineChart } from "./chart.js";
import { box, button, factList, go, h, link, note, section, table } from "./dom.js";
import { count, number } from "./format.js";
import { datasetOf } from "./lists.js";
import { backTo, deletion, inPlaceOfResults, sourceOf } from "./parts.js";
import { warningList } from "./warnings.js";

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
    table(
      job.exposures ?? [],
      [
        ["Held exposure", (row) => (row.level === null ? row.exposure : `${row.exposure}: ${row.level}`)],
        ["Coefficient", (row) => number(row.coefficient), "number"],
      ],
      "",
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
  const data = await datasetOf(screening.request.datasetId);
  const saving = () =>
    save(new Blob([JSON.stringify(job, null, 2)]), `${sourceOf(screening, data).stem} ${job.request.model} model`, "json");
  const curves = job.interceptCurve;
  const model = () =>
    box(
      curves ? "stack" : "columns",
      section(`Kept: ${job.kept.length} of ${screening.selected} features`, kept(job, screening)),
      box(curves ? "columns" : "stack", section("Error on held-out samples", heldOut(job)), section("Tuning", tuning(job))),
    );
  return [
    box("heading", h("h1", {}, `Second stage: ${job.request.model} model`), backTo(screening, data)),
    ...warningList(job.warnings),
    inPlaceOfResults(`/refinements/${id}`, job, signal) ?? (job.request.model === "forward" ? steps(job, screening) : model()),
    job.status === "succeeded" && box("row", button("Download the model", saving)),
    deletion("model", () => remove(`/refinements/${id}`).then(() => go(`/screenings/${screening.id}`))),
  ];
}
