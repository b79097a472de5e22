import { all, query } from "./api.js";
import { h, link } from "./dom.js";
import { plural } from "./format.js";

/** @param {Dataset} data */
const contents = ({ files, sha256 }) =>
  files
    ?.map((file) => file.sha256)
    .sort()
    .join() ?? sha256;

/**
 * Whether a version has been overtaken. The same files under other options mean that this reading of them was given up.
 * @param {Dataset} data @param {Dataset[]} newer Newest first.
 */
export function standing(data, newer) {
  const reread = newer.find(
    (other) => contents(other) === contents(data) && JSON.stringify(other.options) !== JSON.stringify(data.options),
  );
  if (reread)
    return {
      brief: "read again since",
      sentence: "These files were read again with other options, so this version may be misread.",
      next: reread,
    };
  return newer.length ? { brief: "not the newest", sentence: "There is a newer version of this dataset.", next: newer[0] } : null;
}

/** @param {Dataset} data @returns {Promise<Dataset[]>} */
const versionsOf = ({ name }) => all(`/datasets?${query({ name })}`);

/** @param {Dataset} data */
export async function versionNotice(data) {
  const found = standing(
    data,
    (await versionsOf(data)).filter(({ version }) => version > data.version),
  );
  return (
    found &&
    h("p", { className: "warning" }, `${found.sentence} `, link(`/datasets/${found.next.id}`, `Open version ${found.next.version}`), ".")
  );
}

/** What goes with a dataset, and what becomes of its schedules. @param {Dataset} data */
export async function lossesOf(data) {
  const [versions, screenings, schedules] = await Promise.all([
    versionsOf(data),
    all(`/screenings?datasetId=${data.id}`),
    /** @type {Promise<Schedule[]>} */ (all("/schedules?")),
  ]);
  const scheduled = versions[0]?.id === data.id ? schedules.filter(({ datasetName }) => datasetName === data.name).length : 0;
  const fate = versions.length > 1 ? `fall back to version ${versions[1].version}` : "have no data";
  return [
    screenings.length
      ? `It takes ${plural(screenings.length, "screening")} with it, and the pathways, models and combinations that rest on them.`
      : "It has no screenings.",
    scheduled ? `${plural(scheduled, "schedule")} will ${fate}.` : "",
  ].join(" ");
}
