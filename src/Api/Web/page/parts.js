import { download, get, mayPass, post } from "./api.js";
import { box, button, fill, go, h, link, note, section } from "./dom.js";
import { question, versioned } from "./format.js";
import { lastSeen } from "./memory.js";
import { inPageWords } from "./wording.js";

/**
 * Shows a job's progress, and loads the view again when it has ended or is gone.
 * @param {string} path @param {Job} job @param {AbortSignal} signal
 */
function progressOf(path, job, signal) {
  const bar = h("progress", { max: 1, ariaLabel: "Progress" });
  const state = h("p", { className: "soft", role: "status" });

  (async () => {
    while (!job.finishedAt && !signal.aborted) {
      try {
        bar.value = job.progress;
        state.textContent = job.status === "queued" ? "Waiting for a worker…" : `Running: ${Math.round(100 * job.progress)}%`;
        job = await get(`${path}?wait=0.5`, signal);
      } catch (error) {
        if (!mayPass(error)) break;
        state.textContent = `${/** @type {Error} */ (error).message} Trying again…`;
        await new Promise((resume) => setTimeout(resume, 2000));
      }
    }
    if (!signal.aborted) go(location.hash.slice(1));
  })();

  return section(
    "In progress",
    bar,
    state,
    box(
      "row",
      button("Cancel", () => post(`${path}/cancel`)),
    ),
  );
}

/**
 * What stands in for the results of a job that has none; null for one that has.
 * @param {string} path @param {Job} job @param {AbortSignal} signal
 */
export function inPlaceOfResults(path, job, signal) {
  if (!job.finishedAt) return progressOf(path, job, signal);
  return job.status === "succeeded"
    ? null
    : h("p", { className: job.error ? "error" : "warning" }, inPageWords(job.error ?? "It was canceled."));
}

/** @param {string | null | false} summary */
export const answer = (summary) => summary && h("p", { className: "answer" }, summary);

/** @param {Source} source @param {() => URLSearchParams} filter Which rows. @param {string} [suffix] For the names of files that hold only some. */
export const tableDownloads = ({ path, stem }, filter, suffix = "") =>
  ["CSV", "TSV", "Parquet"].map((name) =>
    button(name, () => download(`${path}/results.${name.toLowerCase()}?${filter()}`, `${stem} ${suffix}`, name.toLowerCase())),
  );

/** @param {Source} source */
export const reportDownload = ({ path, stem }) =>
  button("Download the report", () => download(`${path}/report.html`, stem, "html"), "primary");

/** Asks first, and says what else would go. @param {string} what @param {() => Promise<unknown>} work @param {() => Promise<string> | string} [losses] */
export function deletion(what, work, losses) {
  const place = box("stack");
  const start = button(`Delete this ${what}`, ask, "danger");
  const rest = () => fill(place, box("row", start));

  async function ask() {
    const keep = button("Keep it", () => rest().querySelector("button")?.focus());
    const question = h("p", { role: "alert" }, `Delete this ${what} for good? ${(await losses?.()) ?? ""}`);
    fill(place, box("warning stack", question, box("row", button("Delete for good", work, "danger"), keep)));
    keep.focus();
  }

  return rest();
}

/** @param {Screening} screening */
export const screeningLink = (screening) => link(lastSeen(`/screenings/${screening.id}`), question(screening.request));

/** @param {Screening} screening @param {Dataset} data */
export const backTo = (screening, data) => note("In the screening of ", screeningLink(screening), ", on ", linkTo(data));

/** @param {Dataset} data */
export const linkTo = (data) => link(`/datasets/${data.id}`, versioned(data));

/** What a screening's files are called. @param {Screening} screening @param {Dataset} data @returns {Source} */
export const sourceOf = (screening, data) => ({ path: `/screenings/${screening.id}`, stem: `${data.name} ${question(screening.request)}` });
