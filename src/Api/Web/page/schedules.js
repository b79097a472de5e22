import { all, each, get, post, query, remove } from "./api.js";
import { box, button, check, factList, field, form, go, h, heading, link, numberIn, section, select } from "./dom.js";
import { batchQuestion, briefJson, isSymbol, question, versioned, when } from "./format.js";
import { datasetOf, jobTables, list } from "./lists.js";
import { deletion } from "./parts.js";
import { warningList } from "./warnings.js";
import { inPageWords } from "./wording.js";

/** @param {ScheduleSettings} settings */
const questionOf = ({ request, batch }) => (request ? question(request) : batchQuestion(batch ?? {}));

/** @param {string} text @returns {ScreeningRequest & BatchRequest} */
function parsed(text) {
  try {
    return { ...JSON.parse(text) };
  } catch (error) {
    const place = /position (\d+)/.exec(`${error}`)?.[1];
    const line = place ? ` on line ${text.slice(0, Number(place)).split("\n").length}` : "";
    throw new Error(`The request cannot be read: a quote, a comma or a bracket is missing or astray${line}.`);
  }
}

/** A mistyped name must show now, and not at three in the morning. @param {string} name @param {object} request @param {boolean} isBatch */
async function datasetThatFits(name, request, isBatch) {
  const [newest] = /** @type {Page<Dataset>} */ (await get(`/datasets?${query({ name, limit: "1" })}`)).items;
  if (!newest) throw new Error(`There is no dataset called “${name}”. Upload its first version, and then schedule it.`);
  await post(`/${isBatch ? "batches" : "screenings"}/preview`, { ...request, datasetId: newest.id });
  return newest;
}

/** @param {ScheduleSettings} settings */
async function settingsFields(settings) {
  const [name, cron, zone] = [settings.datasetName, settings.cron, settings.timeZone ?? ""].map((value) =>
    h("input", { value, required: true }),
  );
  const request = h("textarea", {
    rows: 8,
    required: true,
    spellcheck: false,
    value: briefJson({ ...(settings.request ?? settings.batch), datasetId: null }, 2),
  });
  const keep = h("input", { type: "number", min: "1", placeholder: "all", value: `${settings.keep ?? ""}` });
  const paused = h("input", { type: "checkbox", checked: settings.paused });
  const collections = /** @type {SetCollection[]} */ (await all("/sets?"));
  const sets = select([["", "None"], ...collections.map((one) => /** @type {Choice} */ ([one.id, versioned(one)]))]);
  sets.value = collections.find(({ id }) => id === settings.enrichment?.setsId)?.id ?? "";

  /** @returns {Promise<ScheduleSettings>} */
  async function read() {
    const fields = parsed(request.value);
    const isBatch = !!(fields.eachClassOf || fields.eachPairOf || fields.within || fields.responses);
    const datasetName = name.value.trim();

    // A schedule can always be paused, whatever has become of its data.
    const data = await datasetThatFits(datasetName, fields, isBatch).catch((error) => (paused.checked ? null : Promise.reject(error)));
    const enrichment = sets.value ? { ...(settings.enrichment ?? { by: data?.annotations.find(isSymbol) }), setsId: sets.value } : null;
    return {
      datasetName,
      cron: cron.value,
      timeZone: zone.value,
      paused: paused.checked,
      keep: numberIn(keep),
      enrichment,
      [isBatch ? "batch" : "request"]: fields,
    };
  }

  const controls = [
    box(
      "fields",
      field("Dataset name", name, "Its newest version is screened."),
      field("When", cron, "As for cron: 0 3 * * 1 is Mondays at 03:00."),
      field("Time zone", zone),
      field("Runs to keep", keep, "Older ones are deleted."),
      collections.length > 0 && field("Then test the sets", sets),
    ),
    field("Request", request, "A screening's page can fill this in: “Put it on a schedule”."),
    check("Paused", paused),
  ];
  return { controls, read };
}

/** @param {URLSearchParams} options @returns {Promise<ScheduleSettings>} */
async function draft(options) {
  const settings = {
    cron: "0 3 * * 1",
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    paused: false,
    datasetName: "",
    request: { response: "outcome" },
  };
  const from = options.get("from");
  if (!from) return settings;
  const job = /** @type {Screening | Batch} */ (
    await get(`/${options.has("batch") ? "batches" : "screenings"}/${encodeURIComponent(from)}`)
  );
  const datasetName = (await datasetOf(job.request.datasetId)).name;
  return { ...settings, datasetName, ...("screenings" in job ? { request: null, batch: job.request } : { request: job.request }) };
}

/** @type {View} */
export async function schedules(_, options) {
  const { controls, read } = await settingsFields(await draft(options));
  const create = async () => go(`/schedules/${/** @type {Schedule} */ (await post("/schedules", await read())).id}`);
  return [
    heading("Schedules", "Screen the newest version of a dataset at set times. A run is skipped when the data has not changed."),
    section(
      "Your schedules",
      list(
        "schedules",
        () => /** @type {AsyncGenerator<Schedule>} */ (each("/schedules?", 100)),
        [
          ["Dataset", (row) => link(`/schedules/${row.id}`, row.datasetName)],
          ["Question", (row) => questionOf(row), "prose"],
          ["Next run", (row) => (row.paused ? "paused" : when(row.nextRunAt)), "minor"],
          ["Last run", (row) => row.lastRun?.status ?? row.lastRun?.outcome ?? "–"],
        ],
        "No schedules yet.",
      ),
    ),
    section("New schedule", form("Create", create, controls)),
  ];
}

/** @type {View} */
export async function schedule([id]) {
  const path = `/schedules/${id}`;
  /** @type {Schedule} */
  const found = await get(path);
  const { controls, read } = await settingsFields(found);
  const save = async () => /** @type {Schedule} */ (await post(path, await read(), "PUT"));
  let isEdited = false;

  async function runNow() {
    if (!settings.reportValidity()) return;
    const { batch } = isEdited ? await save() : found;
    go(`/${batch ? "batches" : "screenings"}/${/** @type {Job} */ (await post(`${path}/run`)).id}`);
  }

  const running = button("Run now", runNow);
  const settings = form("Save", () => save().then(() => go(path)), controls);
  settings.oninput = () => {
    isEdited = true;
    running.textContent = "Save and run now";
  };

  const last = found.lastRun;
  const runs = section(
    "Runs",
    factList([
      ["Next", found.paused ? "paused" : when(found.nextRunAt)],
      ["Last", last ? `${last.outcome === "submitted" ? (last.status ?? last.outcome) : last.outcome}, ${when(last.at)}` : "none yet"],
      ["Its pathways", last?.enrichmentId && link(`/enrichments/${last.enrichmentId}`, "Open them")],
    ]),
    last?.reason && h("p", { className: last.outcome === "failed" ? "error" : "soft" }, inPageWords(last.reason)),
    box("row", running),
  );
  return [
    heading(`Schedule for ${found.datasetName}`, questionOf(found)),
    ...warningList(found.warnings),
    box("columns", box("stack", runs, section("Its screenings", ...jobTables(`scheduleId=${id}`))), section("Settings", settings)),
    deletion(
      "schedule",
      () => remove(path).then(() => go("/schedules")),
      () => "Its screenings stay.",
    ),
  ];
}
