import { all, get, post, query, remove } from "./api.js";
import { comparison } from "./changes.js";
import { repetition } from "./command.js";
import { box, button, check, go, h, heading, link, note, section } from "./dom.js";
import { batchQuestion, count, featureName, inCountingOrder } from "./format.js";
import { datasetOf, list } from "./lists.js";
import { answer, deletion, inPlaceOfResults, linkTo, reportDownload, tableDownloads } from "./parts.js";
import { plot } from "./plot.js";
import { following } from "./screening.js";
import { versionNotice } from "./versions.js";
import { warningList } from "./warnings.js";

const topOfEach = 6;

/** @param {BatchRequest} request */
const nounOf = ({ eachClassOf, eachPairOf, within }) => (eachPairOf ? "pair" : eachClassOf || within ? "group" : "response");

/** @param {Batch} job */
async function membersOf({ id, request, screenings }) {
  const [top, stored] = await Promise.all([
    /** @type {Promise<Result[]>} */ (all(`/batches/${id}/results?top=${topOfEach}`)),
    /** @type {Promise<Screening[]>} */ (all(`/screenings?batchId=${id}`)),
  ]);
  return (nounOf(request) === "group" ? inCountingOrder(screenings) : screenings).map((member) => ({
    ...member,
    screening: stored.find((one) => one.id === member.id),
    top: top.filter(({ label }) => label === member.label),
  }));
}

/** @param {Awaited<ReturnType<typeof membersOf>>[0]} member */
function topOf({ id, screening, top }) {
  if (screening?.status !== "succeeded")
    return screening ? `It ${screening.status === "failed" ? "failed" : "was canceled"}.` : "It was deleted.";
  const arrow = (/** @type {number | null} */ sign) => (sign ? (sign < 0 ? " ↓" : " ↑") : "");
  return box(
    "row",
    ...top.map((row) => link(`/screenings/${id}/features/${row.index}`, featureName(row) + arrow(row.spearman ?? row.effect))),
    top.length === 0 && "None",
  );
}

/** @param {Source} source */
function downloads(source) {
  const everything = h("input", { type: "checkbox" });
  const tables = tableDownloads(source, () => query({ all: everything.checked ? "true" : null }));
  return section(
    "Take it away",
    note("The tables hold the selected features of every screening."),
    check("Also those that were not selected", everything),
    box("row", reportDownload(source), ...tables),
  );
}

/** @param {Batch} job */
function asCohorts({ id, request }) {
  const combine = async () => go(`/combinations/${/** @type {Job} */ (await post("/combinations", { batchId: id })).id}`);
  return (
    request.within &&
    section(
      "What holds across them",
      note(`If each ${request.within} is a cohort with people of its own, their evidence can be added up.`),
      box("row", button("Combine them", combine)),
    )
  );
}

/** @param {Batch} job @param {Dataset} data */
async function results(job, data) {
  const source = { path: `/batches/${job.id}`, stem: `${data.name} ${batchQuestion(job.request)}` };
  const members = await membersOf(job);
  const found = members.filter(({ top }) => top.length > 0).length;
  const answered = members.filter(({ screening }) => screening?.status === "succeeded").length;
  const noun = nounOf(job.request);
  const missing = answered < members.length ? ` There are no results for ${count(members.length - answered)} more.` : "";
  return {
    summary: `${count(found)} of ${count(answered)} ${noun}s have features that were selected.${missing}`,
    parts: [
      section(
        `Each ${noun}`,
        list(
          `${noun}s`,
          () => members,
          [
            ["All its results", (member) => (member.screening ? link(`/screenings/${member.id}`, member.label) : member.label), "prose"],
            ["Selected", (member) => count(member.screening?.selected ?? null), "number"],
            ["Top features: ↑ higher, ↓ lower", topOf, "prose"],
          ],
          "",
        ),
      ),
      found > 0 && box("panel", plot(source, "markers", `The top features of all ${noun}s.`)),
      box("columns", asCohorts(job), downloads(source), comparison(job)),
    ],
  };
}

/** @type {View} */
export async function batch([id], _, signal) {
  const path = `/batches/${id}`;
  /** @type {Batch} */
  const job = await get(`${path}?wait=0.3`);
  const data = await datasetOf(job.request.datasetId);
  const standIn = inPlaceOfResults(path, job, signal);
  const { summary, parts } = standIn ? { summary: null, parts: [standIn] } : await results(job, data);

  /** @param {object} suggestion */
  async function take(suggestion) {
    const request = following(job.request.request ?? {}, suggestion);
    go(`/batches/${/** @type {Job} */ (await post("/batches", { ...job.request, request })).id}`);
  }

  return [
    heading(batchQuestion(job.request), linkTo(data), ` · ${count(job.screenings.length)} screenings`),
    await versionNotice(data),
    answer(summary),
    ...warningList(job.warnings, { data, take, then: ", and run again" }),
    ...parts,
    repetition("batches", job, data),
    deletion(
      "batch",
      () => remove(`${path}?cascade=true`).then(() => go(`/datasets/${data.id}`)),
      () => "Its screenings go with it, and all that rests on them.",
    ),
  ];
}
