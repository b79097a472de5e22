import { get } from "./api.js";
import { box, factList, h, note, section } from "./dom.js";
import { count, number, probability, pValue, signed } from "./format.js";
import { backTo, plot } from "./parts.js";

/** @type {View} */
export async function feature([id, index]) {
  const [screening, { result }] = await Promise.all([
    /** @type {Promise<Screening>} */ (get(`/screenings/${id}`)),
    /** @type {Promise<{result: Result}>} */ (get(`/screenings/${id}/features/${index}`)),
  ]);
  const caption = screening.request.exposures?.length ? "Each sample, before and after adjustment." : "Each sample.";
  return [
    box("heading", h("h1", {}, result.feature), backTo(screening)),
    section("Against the response", plot(id, "scatter", caption, `?feature=${index}`)),
    box(
      "columns",
      section(
        "Where the dependence lies",
        result.utility === null
          ? note("The feature was not scored.")
          : plot(id, "surface", "Orange: low values of both go together. Blue: low goes with high.", `?feature=${index}`),
      ),
      section(
        "Its result",
        factList([
          ["Rank", `${count(result.rank)} of ${count(screening.features)}${result.selected ? ", selected" : ""}`],
          ["Utility", result.utility === null ? result.status.replaceAll("-", " ") : number(result.utility)],
          ["Spearman", signed(result.spearman)],
          ["p-value", result.pValue !== null && `${pValue(result)}, from ${count(result.replicates)} draws`],
          ["q-value", result.qValue !== null && probability(result.qValue)],
          ["Observed in", `${count(result.observed)} of ${count(screening.samples)} samples`],
        ]),
      ),
    ),
  ];
}
