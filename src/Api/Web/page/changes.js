import { get, query } from "./api.js";
import { box, h, heading, link, section, table } from "./dom.js";
import { count, question, when } from "./format.js";

/** @type {View} */
export async function changes([id], options) {
  /** @type {{since: string, entered: Move[], left: Move[], stayed: Move[]}} */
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
          ["Before", (row) => count(row.previousRank), "number"],
          ["Now", (row) => count(row.rank), "number"],
        ],
        "None.",
      ),
      rows.length > 1000 && "The first 1,000 are shown.",
    );
  return [
    heading("Changes in the selection", "Ranks now: ", named(now), ". Before: ", named(before), "."),
    box("charts", group("Entered", moves.entered), group("Left", moves.left), group("Stayed", moves.stayed)),
  ];
}
