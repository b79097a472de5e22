import { get, query } from "./api.js";
import { box, field, form, go, h, heading, link, loaded, note, section, table } from "./dom.js";
import { count, question, when } from "./format.js";

/** Offers this dataset's other screenings first. @param {Screening} screening */
export function comparison({ id, request }) {
  const listed = async (/** @type {string} */ filter) =>
    /** @type {Page<Screening>} */ (await get(`/screenings?status=succeeded&${filter}`)).items;

  /** @param {string} label @param {Screening[]} screenings */
  const group = (label, screenings) =>
    screenings.length > 0 &&
    h(
      "optgroup",
      { label },
      ...screenings.map((other) =>
        h("option", { value: other.id }, `${question(other.request)} (${other.request.method}, ${when(other.createdAt)})`),
      ),
    );

  async function offer() {
    const [same, all] = await Promise.all([listed(`datasetId=${request.datasetId}`), listed("inBatch=false")]);
    const since = h(
      "select",
      {},
      group(
        "This dataset",
        same.filter((other) => other.id !== id),
      ),
      group(
        "Other datasets and versions",
        all.filter((other) => other.request.datasetId !== request.datasetId),
      ),
    );
    const chooser = field("With the screening of", since, "Shows what entered and left the selection.");
    return [
      since.length
        ? form("Compare", () => go(`/screenings/${id}/changes?since=${since.value}`), [chooser])
        : note("There is no other screening to compare this with."),
    ];
  }
  return section("Compare", loaded(offer));
}

/** @type {View} */
export async function changes([id], options) {
  /** @type {{since: string, entered: Move[], left: Move[], stayed: Move[], turned: Move[]}} */
  const moves = await get(`/screenings/${id}/changes?${query({ since: options.get("since") })}`);
  const [now, before] = await Promise.all([id, moves.since].map((each) => /** @type {Promise<Screening>} */ (get(`/screenings/${each}`))));
  const named = (/** @type {Screening} */ screening) =>
    link(`/screenings/${screening.id}`, `${question(screening.request)} (${screening.request.method}, ${when(screening.createdAt)})`);

  /** @param {string} title @param {Move[]} rows */
  const group = (title, rows) =>
    section(
      `${title} (${count(rows.length)})`,
      table(
        rows.slice(0, 1000),
        [
          ["Feature", (row) => h("span", { className: "name", title: row.feature }, row.feature)],
          ["Before", (row) => `${count(row.previousRank)} ${row.previousDirection ?? ""}`, "number"],
          ["Now", (row) => `${count(row.rank)} ${row.direction ?? ""}`, "number"],
        ],
        "None.",
      ),
      rows.length > 1000 && "The first 1,000 are shown.",
    );
  return [
    heading("Changes in the selection", "Ranks now: ", named(now), ". Before: ", named(before), "."),
    moves.turned.length > 0 && group("Stayed, but turned the other way", moves.turned),
    box("changes", group("Entered", moves.entered), group("Left", moves.left), group("Stayed", moves.stayed)),
  ];
}
