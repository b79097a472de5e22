import { get } from "./api.js";
import { box, factList, h, section } from "./dom.js";
import { cell, count, featureName } from "./format.js";
import { datasetOf } from "./lists.js";
import { backTo } from "./parts.js";
import { plot } from "./plot.js";

/** The plot that fits the question. @param {Screening} screening @returns {[string, string]} */
function mainPlot({ events, groups, request }) {
  if (events !== null) return ["survival", "Kaplan–Meier curves by thirds of the feature, not adjusted."];
  if (groups) return ["groups", "Each sample, with its group's median and quartiles, not adjusted."];
  return ["scatter", request.exposures?.length ? "Each sample, before and after adjustment." : "Each sample."];
}

/** @param {Screening} screening @param {Result} result */
function effectInWords({ events, groups, request }, result) {
  if (result.effect === null) return null;
  const size = `${cell("effect", result)} (SE ${cell("standardError", result)})`;
  if (request.interaction) return `${size}: how far the effect of ${request.response} changes with ${request.interaction.variable}`;
  if (events !== null) return `${size}: the log hazard ratio of its upper against its lower quartile`;
  return groups?.length === 2 ? `${size}: ${groups[1].label} minus ${groups[0].label}` : `${size} for each unit of ${request.response}`;
}

/** @param {string} path @param {Result} result */
async function wildValues(path, { index, wildCells }) {
  if (!wildCells) return null;
  const { points } = /** @type {Schemas["Feature"]} */ (await get(`${path}/features/${index}`));
  const wild = points.filter((point) => point.wild).map(({ sample }) => sample);
  return wild.length > 0 && `In ${wild.join(", ")}. Marked in the plot, and given little or no say.`;
}

/** @type {View} */
export async function feature([id, index]) {
  const path = `/screenings/${id}`;
  const [screening, result, fields] = await Promise.all([
    /** @type {Promise<Screening>} */ (get(path)),
    /** @type {Promise<Result>} */ (get(`${path}/results/${index}`)),
    /** @type {Promise<Page<ResultField>>} */ (get("/result-fields")),
  ]);
  const data = await datasetOf(screening.request.datasetId);
  const source = { path, stem: `${data.name} ${featureName(result)}` };
  const [kind, caption] = mainPlot(screening);
  const listed = fields.items.filter(
    ({ name, heading }) => heading && result[name] !== null && !["effect", "standardError"].includes(name),
  );
  const facts = section(
    "Its result",
    factList([
      ["ID", featureName(result) !== result.feature && result.feature],
      ["Rank", `${count(result.rank)} of ${count(screening.features)}, ${result.selected ? "selected" : "not selected"}`],
      ["Not scored", result.utility === null && result.status.replaceAll("-", " ")],
      ["Effect", effectInWords(screening, result)],
      ...listed.map(({ name, heading }) => /** @type {[string, string]} */ ([heading, cell(name, result)])),
      ["Wild values", await wildValues(path, result)],
      ["Draws", result.replicates !== null && count(result.replicates)],
      ["Observed in", `${count(result.observedAsUploaded ?? result.observed)} of ${count(screening.samples)} samples`],
      ...Object.entries(result.annotations ?? {}),
    ]),
  );
  const picture = box("panel", plot(source, kind, caption, { feature: index }));
  const surface =
    result.utility !== null &&
    section(
      "Where the dependence lies",
      plot(source, "surface", "Orange: low values of both go together. Blue: low goes with high.", { feature: index }),
    );
  return [
    box("heading", h("h1", {}, featureName(result)), backTo(screening, data)),
    ...(kind === "scatter" ? [picture, box("columns", facts, surface)] : [box("columns", picture, facts)]),
  ];
}
