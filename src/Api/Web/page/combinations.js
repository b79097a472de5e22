import { all, each, get, post, query, remove } from "./api.js";
import { box, factList, field, form, go, h, heading, link, note, section, table } from "./dom.js";
import { count, jobQuestion, number, probability, when } from "./format.js";
import { list, withDatasets } from "./lists.js";
import { lastSeen, recall, remember } from "./memory.js";
import { answer, deletion, inPlaceOfResults, reportDownload } from "./parts.js";
import { plot } from "./plot.js";
import { ranking } from "./ranking.js";
import { warningList } from "./warnings.js";
import { labels } from "./wording.js";

/** @typedef {Schemas["Combination"]} Combination @typedef {Schemas["CombinedResult"]} Combined */

/** @param {Combination} job */
const titleOf = ({ request, studies }) => request.label ?? `Across ${studies.length} studies`;

/** @param {Combination} job @returns {Source} */
const sourceOf = (job) => ({ path: `/combinations/${job.id}`, stem: `${titleOf(job)} ${job.studies[0].label}` });

/** @param {number | null} share */
const percent = (share) => (share === null ? "–" : `${Math.round(100 * share)}%`);

async function* combinable() {
  for await (const job of /** @type {AsyncGenerator<Screening & {dataset: string}>} */ (withDatasets("/screenings?status=succeeded"))) {
    const hasDirection = (job.groups?.length ?? 0) <= 2 || job.request.levels;
    if (hasDirection && ["rank-trend", "moderated"].includes(job.request.method ?? "")) yield job;
  }
}

function combinationForm() {
  const chosen = new Set(recall("combining", /** @type {string[]} */ ([])));
  const tally = note();
  const by = h("input", { placeholder: "The features' names" });

  function tell() {
    remember("combining", [...chosen]);
    tally.textContent = `${chosen.size} chosen. Each should have people of its own, and its groups the same way round.`;
  }

  /** @param {Screening} job */
  function choice(job) {
    const control = h("input", { type: "checkbox", checked: chosen.has(job.id) });
    control.onchange = () => {
      if (!chosen.delete(job.id)) chosen.add(job.id);
      tell();
    };
    return h("label", { className: "check" }, control, jobQuestion(job));
  }

  async function submit() {
    if (chosen.size < 2) throw new Error("Tick at least two screenings.");
    const job = /** @type {Job} */ (
      await post("/combinations", { screenings: [...chosen], by: by.value.trim() || null }).catch((error) => {
        if (error.status !== 404) throw error;
        remember("combining", null);
        throw new Error("One of those that were ticked has been deleted. Reload the page, and tick them again.");
      })
    );
    remember("combining", null);
    go(`/combinations/${job.id}`);
  }

  tell();
  return form("Combine", submit, [
    list(
      "screenings",
      combinable,
      [
        ["Screening", choice, "prose"],
        ["Dataset", (row) => row.dataset, "prose"],
        ["Samples", (row) => count(row.samples), "number"],
        ["Submitted", (row) => when(row.createdAt), "minor"],
      ],
      "There are no screenings to combine yet.",
    ),
    tally,
    box("fields", field(labels.by, by, "An annotation that all have, such as symbol.")),
  ]);
}

/** @type {View} */
export const combinations = async () => [
  heading("Combinations", "Add up the evidence of several cohorts, and see which hits rest on just one."),
  section(
    "Your combinations",
    list(
      "combinations",
      () => /** @type {AsyncGenerator<Combination>} */ (each("/combinations?")),
      [
        ["Of", (row) => link(`/combinations/${row.id}`, row.request.label ?? row.studies.map(({ label }) => label).join("; ")), "prose"],
        ["Selected", (row) => (row.status === "succeeded" ? count(row.selected) : row.status), "number"],
        ["Submitted", (row) => when(row.createdAt), "minor"],
      ],
      "None yet.",
    ),
  ),
  section("New combination", combinationForm()),
];

/** @param {Source} source @param {URLSearchParams} options */
const combinedTable = (source, options) =>
  ranking({ source, noun: "features", options }, (/** @type {Combined[]} */ _, sorter) => [
    ["Feature", (row) => link(`${source.path}/features/${encodeURIComponent(row.feature)}`, row.feature), "prose"],
    [sorter("studies", "Studies"), (row) => row.studies, "number minor"],
    [sorter("z", "z"), (row) => number(row.z), "number"],
    [sorter("qValue", "q"), (row) => probability(row.qValue), "number"],
    [sorter("worstPValue", "p without the best study"), (row) => probability(row.worstPValue), "number minor"],
    [sorter("heterogeneity", "I²", "How far the studies disagree."), (row) => percent(row.heterogeneity), "number minor"],
  ]);

/** @type {View} */
export async function combination([id], options, signal) {
  /** @type {Combination} */
  const job = await get(`/combinations/${id}?wait=0.3`);
  const source = sourceOf(job);
  return [
    heading(titleOf(job), link("/combinations", "All combinations")),
    answer(job.summary),
    ...warningList(job.warnings),
    inPlaceOfResults(source.path, job, signal) ??
      box("stack", section("Features", combinedTable(source, options)), box("row", reportDownload(source))),
    section(
      "Studies",
      table(
        job.studies,
        [
          ["Study", (row) => link(`/screenings/${row.screeningId}`, row.label), "prose"],
          ["Size", (row) => count(row.size), "number"],
        ],
        "",
      ),
    ),
    deletion("combination", () => remove(source.path).then(() => go("/combinations"))),
  ];
}

/** @type {View} */
export async function combinedFeature([id, feature]) {
  /** @type {Combination} */
  const job = await get(`/combinations/${id}`);
  const source = sourceOf(job);
  const row = /** @type {Combined[]} */ (await all(`${source.path}/results?${query({ search: feature })}`)).find(
    (found) => found.feature === feature,
  );
  if (!row) throw new Error("No feature of that name was combined.");
  return [
    heading(feature, link(lastSeen(source.path), titleOf(job))),
    box(
      "stack",
      box("panel", plot({ ...source, stem: feature }, "forest", "What each study found.", { feature })),
      section(
        "Its result",
        factList([
          ["Rank", `${count(row.rank)} of ${count(job.features)}, ${row.selected ? "selected" : "not selected"}`],
          ["Studies", row.studies],
          ["z", number(row.z)],
          ["p", probability(row.pValue)],
          ["q", probability(row.qValue)],
          ["p without the best study", probability(row.worstPValue)],
          ["Disagreement, I²", percent(row.heterogeneity)],
        ]),
      ),
    ),
  ];
}
