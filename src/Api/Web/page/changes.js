import { get, query } from "./api.js";
import { box, h, heading, link, loaded, note, section } from "./dom.js";
import { count, inCountingOrder, jobQuestion, versioned, when } from "./format.js";
import { datasetOf, list, withDatasets } from "./lists.js";

/** @typedef {Schemas["Changes"]} Changes */

/** @param {Screening | Batch} job */
const routeOf = (job) => ("screenings" in job ? "/batches" : "/screenings");

/** Any other job of its kind, a batch's members and a schedule's runs included. @param {Screening | Batch} job */
export function comparison(job) {
  const route = routeOf(job);

  async function* others() {
    for await (const other of withDatasets(`${route}?status=succeeded`)) if (other.id !== job.id) yield other;
  }

  return section(
    "Compare",
    note("Shows what entered and left the selection."),
    list(
      `other ${route.slice(1)}`,
      others,
      [
        ["With", (other) => link(`${route}/${job.id}/changes?since=${other.id}`, jobQuestion(other)), "prose"],
        ["Dataset", (other) => other.dataset, "prose"],
        ["Submitted", (other) => when(other.createdAt), "minor"],
      ],
      "There is no other to compare this with.",
    ),
  );
}

/** @param {Screening | Batch} now @param {Screening | Batch} before */
async function headingOf(now, before) {
  const named = async (/** @type {Screening | Batch} */ job) =>
    link(`${routeOf(job)}/${job.id}`, `${jobQuestion(job)} (${versioned(await datasetOf(job.request.datasetId))}, ${when(job.createdAt)})`);
  return heading("Changes in the selection", "Now: ", await named(now), ". Before: ", await named(before), ".");
}

/** @param {string} id @param {string | null} since @returns {Promise<Changes>} */
const changesOf = (id, since) => get(`/screenings/${id}/changes?${query({ since })}`);

/** @type {View} */
export async function changes([id], options) {
  const moves = await changesOf(id, options.get("since"));
  const [now, before] = await Promise.all([id, moves.since].map((one) => /** @type {Promise<Screening>} */ (get(`/screenings/${one}`))));

  /** @param {string} title @param {Move[]} rows */
  const group = (title, rows) =>
    section(
      `${title} (${count(rows.length)})`,
      list(
        `those that ${title.toLowerCase()}`,
        () => rows,
        [
          ["Feature", (row) => h("span", { className: "name", title: row.feature }, row.feature)],
          ["Rank before", (row) => `${count(row.previousRank)} ${row.previousDirection ?? ""}`, "number"],
          ["Now", (row) => `${count(row.rank)} ${row.direction ?? ""}`, "number"],
        ],
        "None.",
      ),
    );

  return [
    await headingOf(now, before),
    !!moves.turned?.length && group("Stayed, but turned the other way", moves.turned),
    box("changes", group("Entered", moves.entered), group("Left", moves.left), group("Stayed", moves.stayed)),
  ];
}

/** Two batches, label by label. @type {View} */
export async function batchChanges([id], options) {
  const [now, before] = await Promise.all(
    [id, options.get("since") ?? ""].map((one) => /** @type {Promise<Batch>} */ (get(`/batches/${encodeURIComponent(one)}`))),
  );
  const labels = inCountingOrder(
    [...new Set([...now.screenings, ...before.screenings].map(({ label }) => label))].map((label) => ({ label })),
  );

  /** @param {{label: string}} row */
  function moved({ label }) {
    const [current, earlier] = [now, before].map(({ screenings }) => screenings.find((member) => member.label === label)?.id);
    if (!current || !earlier) return current ? "It is new." : "It is no longer screened.";
    return loaded(async () => {
      const { entered, left, stayed } = await changesOf(current, earlier);
      return [
        link(
          `/screenings/${current}/changes?since=${earlier}`,
          `${count(entered.length)} entered, ${count(left.length)} left, ${count(stayed.length)} stayed`,
        ),
      ];
    });
  }

  /** @type {Map<string, Child>} */
  const cells = new Map();
  const once = (/** @type {{label: string}} */ row) => cells.get(row.label) ?? cells.set(row.label, moved(row)).get(row.label);
  return [
    await headingOf(now, before),
    section(
      "Each screening",
      list(
        "labels",
        () => labels,
        [
          ["Label", (row) => row.label, "prose"],
          ["Features", once, "prose"],
        ],
        "",
      ),
    ),
  ];
}
