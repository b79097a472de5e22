import { all, get, query, remove } from "./api.js";
import { box, factList, go, h, link, note, section } from "./dom.js";
import { featureTable } from "./features.js";
import { count, number, probability, versioned } from "./format.js";
import { datasetOf } from "./lists.js";
import { lastSeen } from "./memory.js";
import { answer, backTo, deletion, inPlaceOfResults, reportDownload, sourceOf } from "./parts.js";
import { testSets } from "./pathways.js";
import { plot } from "./plot.js";
import { ranking } from "./ranking.js";
import { warningList } from "./warnings.js";

/** @typedef {Schemas["SetResult"]} SetResult */

/** @param {string} set */
const spaced = (set) => set.replaceAll("_", " ");

/** @param {string} id */
async function open(id) {
  /** @type {Enrichment} */
  const job = await get(`/enrichments/${id}?wait=0.3`);
  const [screening, collection] = await Promise.all([
    /** @type {Promise<Screening>} */ (get(`/screenings/${job.screeningId}`)),
    /** @type {Promise<SetCollection>} */ (get(`/sets/${job.request.setsId}`)),
  ]);
  const data = await datasetOf(screening.request.datasetId);
  return { job, screening, collection, data, source: { path: `/enrichments/${id}`, stem: `${sourceOf(screening, data).stem} pathways` } };
}

/** @param {Source} source @param {URLSearchParams} options */
function setTable(source, options) {
  /** @param {SetResult} row */
  const named = (row) =>
    box(
      row.sameAs ? "folded" : "",
      link(`${source.path}/sets/${encodeURIComponent(row.set)}`, spaced(row.set)),
      row.sameAs && h("small", {}, ` much like ${spaced(row.sameAs)}`),
    );
  return ranking({ source, noun: "sets", options }, (/** @type {SetResult[]} */ _, sorter) => [
    ["Set", named, "prose"],
    ["Moved", (row) => row.direction],
    [sorter("size", "Members"), (row) => count(row.size), "number minor"],
    [sorter("pValue", "p"), (row) => probability(row.pValue), "number minor"],
    [sorter("qValue", "q"), (row) => probability(row.qValue), "number"],
  ]);
}

/** @type {View} */
export async function enrichment([id], options, signal) {
  const { job, screening, collection, data, source } = await open(id);
  const take = (/** @type {object} */ suggestion) => testSets(screening.id, { ...job.request, ...suggestion });
  const results = () =>
    box(
      "stack",
      box("panel", plot(source, "sets", "Sets that share most of their members with a better one are folded into it.")),
      section("Sets", setTable(source, options)),
      box("row", reportDownload(source)),
    );
  return [
    box("heading", h("h1", {}, `Pathways of ${versioned(collection)}`), backTo(screening, data)),
    answer(job.summary),
    ...warningList(job.warnings, { take, then: ", and run again" }),
    inPlaceOfResults(source.path, job, signal) ?? results(),
    deletion("test of sets", () => remove(source.path).then(() => go(`/screenings/${screening.id}`))),
  ];
}

/** @type {View} */
export async function setMembers([id, set], options) {
  const { screening, collection, data, source } = await open(id);
  const row = /** @type {SetResult[]} */ (await all(`${source.path}/results?${query({ search: set })}`)).find((found) => found.set === set);
  if (!row) throw new Error("No set of that name was tested.");
  const [members] = await featureTable({ ...sourceOf(screening, data), stem: `${data.name} ${set}` }, options, { enrichment: id, set });
  const facts = factList([
    ["Moved", `${row.direction}, ${row.selected ? "and is selected" : "but is not selected"}`],
    ["q", probability(row.qValue)],
    ["Among the features", `p ${probability(row.featurePValue)}, AUC ${number(row.auc)}`],
    ["Among the samples", `p ${probability(row.samplePValue)}`],
    ["Leading members", row.leading.join(", ")],
    ["Much like", row.sameAs && link(`${source.path}/sets/${encodeURIComponent(row.sameAs)}`, spaced(row.sameAs))],
    ["Description", row.description],
  ]);
  return [
    box(
      "heading",
      h("h1", {}, spaced(set)),
      note("One of the ", link(lastSeen(source.path), `pathways of ${versioned(collection)}`)),
      backTo(screening, data),
    ),
    box(
      "panel",
      plot(
        { ...source, stem: `${data.name} ${set}` },
        "members",
        "A set counts only if its members stand out, and its score differs among the samples.",
        { set },
      ),
    ),
    box("columns", section("Its result", facts), section("Its members", members)),
  ];
}
