import { get } from "./api.js";
import { lineChart } from "./chart.js";
import { box, factList, h, link, note, section, table, warningList } from "./dom.js";
import { number } from "./format.js";
import { backTo, endOf, progressOf } from "./parts.js";

/** @param {Refinement} job @param {Screening} screening */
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

/** @param {Refinement} job */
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

/** @param {Refinement} job */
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
  /** @type {Refinement} */
  const job = await get(`/refinements/${id}`);

  /** @type {Screening} */
  const screening = await get(`/screenings/${job.screeningId}`);
  const outcome = !job.finishedAt
    ? [progressOf(`/refinements/${id}`, job, signal)]
    : job.status !== "succeeded"
      ? [endOf(job)]
      : [
          box(
            job.interceptCurve ? "stack" : "columns",
            section(`Kept: ${job.kept.length} of ${screening.selected} features`, kept(job, screening)),
            box(
              job.interceptCurve ? "columns" : "stack",
              section("Error on held-out samples", heldOut(job)),
              section("Tuning", tuning(job)),
            ),
          ),
        ];
  return [
    box("heading", h("h1", {}, `Second stage: ${job.request.model} model`), backTo(screening)),
    ...warningList(job.warnings),
    ...outcome,
  ];
}
