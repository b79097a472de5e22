import { download, get, post, remove } from "./api.js";
import { comparison } from "./changes.js";
import { repetition } from "./command.js";
import { box, button, details, go, heading, link, note, section } from "./dom.js";
import { pathways } from "./pathways.js";
import { featureTable } from "./features.js";
import { count, question } from "./format.js";
import { datasetOf } from "./lists.js";
import { answer, deletion, inPlaceOfResults, linkTo, reportDownload, sourceOf } from "./parts.js";
import { plot } from "./plot.js";
import { secondStage } from "./second-stage.js";
import { versionNotice } from "./versions.js";
import { volcano } from "./volcano.js";
import { warningList } from "./warnings.js";

/** @param {Screening} job @param {Dataset} data @param {Source} source */
function morePlots({ request, groups }, data, source) {
  const hasPValues = request.inference?.method !== "none";
  const hasEffects = !request.event && !((groups?.length ?? 0) > 2 && !request.levels);
  const has = (/** @type {RegExp} */ name) => data.annotations.some((annotation) => name.test(annotation));
  const hasPlaces = hasPValues && has(/^#?chr(om(osome)?)?$/i) && has(/^(pos(ition)?|bp)$/i);
  const checks = box(
    "columns",
    hasPValues && plot(source, "p-values", "P-values against those of pure noise."),
    hasEffects && plot(source, "ma", "Effects by the features' means."),
    plot(source, "ranking", "Utility by rank."),
    request.method !== "moderated" && plot(source, "direction", "Features on the right rise with the response."),
  );
  return section(
    "Plots",
    hasPlaces && plot(source, "manhattan", "P-values along the genome."),
    box(
      "columns",
      plot(source, "heatmap", "The top features, as ranks across the samples."),
      plot(source, "samples", "Samples that lie close have similar ranks over all features."),
    ),
    details("P-values, effects and ranks", checks),
  );
}

/** @param {Screening} job @param {Dataset} data @param {URLSearchParams} options */
async function results(job, data, options) {
  const source = sourceOf(job, data);
  const [picture, ring] = volcano(source, job.features, (result) => markRow(result));
  const [features, markRow] = await featureTable(source, options, {}, ring);
  const ranks = button("Ranks for GSEA", () => download(`${source.path}/results.rnk`, source.stem, "rnk"));
  const takeAway = section(
    "Take it away",
    note("One file with the figures, the top results and a paragraph for your methods."),
    box("row", reportDownload(source), ranks),
  );
  return [
    box("results", box("stack", box("panel", picture), pathways(job, data), takeAway), section("Features", features)),
    morePlots(job, data, source),
    box("columns", secondStage(job, data), comparison(job)),
  ];
}

/**
 * A stored request with a suggestion laid over it. The selection stays, and the method goes only where it cannot serve.
 * @param {ScreeningRequest} request @param {ScreeningRequest} suggestion
 */
export function following(request, suggestion) {
  const serves = suggestion.event ? /^(rank-|auto)/ : suggestion.subject ? /^(rank-|auto|moderated)/ : /^/;
  const method = serves.test(request.method ?? "auto")
    ? {}
    : { method: "auto", inference: null, symmetric: null, robust: null, tau: null, iota: null, basisSize: null };
  return { ...request, ...method, ...suggestion };
}

/** @type {View} */
export async function screening([id], options, signal) {
  const path = `/screenings/${id}`;
  /** @type {Screening} */
  const job = await get(`${path}?wait=0.3`);
  const { request } = job;
  const data = await datasetOf(request.datasetId);
  const counts = Object.entries({
    [job.pooled ? "sums" : "samples"]: job.samples,
    subjects: job.subjects,
    events: job.events,
    features: job.features,
  })
    .filter(([, value]) => value !== null)
    .map(([name, value]) => ` · ${count(value)} ${name}`);
  const standIn = inPlaceOfResults(path, job, signal);
  const take = async (/** @type {object} */ suggestion) =>
    go(`/screenings/${/** @type {Job} */ (await post("/screenings", following(request, suggestion))).id}`);

  return [
    heading(
      question(request),
      linkTo(data),
      ` · ${request.method}`,
      ...counts,
      job.batchId && " · ",
      job.batchId && link(`/batches/${job.batchId}`, "its batch"),
    ),
    await versionNotice(data),
    answer(job.summary ?? (job.selected !== null && `${count(job.selected)} of ${count(job.features)} features were selected.`)),
    ...warningList(job.warnings, { data, take, then: ", and run again" }),
    ...(standIn ? [standIn] : await results(job, data, options)),
    repetition("screenings", job, data),
    deletion(
      "screening",
      () => remove(`${path}?cascade=true`).then(() => go(`/datasets/${data.id}`)),
      () => "Its pathways and models go with it, and any combination that holds it.",
    ),
  ];
}
