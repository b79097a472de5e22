import { get, post, remove } from "./api.js";
import { box, button, check, factList, field, form, go, h, heading, link, numberIn, section } from "./dom.js";
import { batchQuestion, briefJson, question, when } from "./format.js";
import { growingTable, jobTables } from "./lists.js";
import { deletion } from "./parts.js";
import { warningList } from "./warnings.js";

/** @param {ScheduleSettings} settings */
const questionOf = ({ request, batch }) => (request ? question(request) : batchQuestion(batch ?? {}));

/** @param {string} action @param {ScheduleSettings} settings @param {(settings: ScheduleSettings) => Promise<Schedule>} save */
function settingsForm(action, settings, save) {
  const [name, cron, zone] = [settings.datasetName, settings.cron, settings.timeZone ?? ""].map((value) =>
    h("input", { value, required: true }),
  );
  const asked = briefJson({ ...(settings.request ?? settings.batch), datasetId: null }, 2);
  const request = h("textarea", { rows: 8, required: true, spellcheck: false, value: asked });
  const keep = h("input", { type: "number", min: "1", placeholder: "all", value: `${settings.keep ?? ""}` });
  const paused = h("input", { type: "checkbox", checked: settings.paused });
  async function submit() {
    const fields = JSON.parse(request.value);
    const saved = await save({
      datasetName: name.value,
      cron: cron.value,
      timeZone: zone.value,
      paused: paused.checked,
      keep: numberIn(keep),
      ...(fields.eachClassOf || fields.responses ? { batch: fields } : { request: fields }),
    });
    go(`/schedules/${saved.id}`);
  }
  return form(action, submit, [
    box(
      "fields",
      field("Dataset name", name, "Its newest version is screened."),
      field("When", cron, "As for cron: 0 3 * * 1 is Mondays at 03:00."),
      field("Time zone", zone),
      field("Runs to keep", keep, "Older ones are deleted."),
    ),
    field("Request", request, "A screening's page can fill this in: “Put it on a schedule”."),
    check("Paused", paused),
  ]);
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
  const path = `/${options.has("batch") ? "batches" : "screenings"}/${encodeURIComponent(from)}`;
  const { request } = /** @type {Screening | Batch} */ (await get(path));
  const datasetName = /** @type {Dataset} */ (await get(`/datasets/${request.datasetId}`)).name;
  return { ...settings, datasetName, ...("response" in request ? { request } : { request: null, batch: request }) };
}

/** @type {View} */
export const schedules = async (_, options) => [
  heading("Schedules", "Screen the newest version of a dataset at set times. A run is skipped when the data has not changed."),
  section(
    "Your schedules",
    growingTable(
      "/schedules?",
      [
        ["Dataset", (/** @type {Schedule} */ row) => link(`/schedules/${row.id}`, row.datasetName)],
        ["Question", (row) => questionOf(row), "prose"],
        ["Next run", (row) => (row.paused ? "paused" : when(row.nextRunAt)), "minor"],
        ["Last run", (row) => row.lastRun?.status ?? row.lastRun?.outcome ?? "–"],
      ],
      "No schedules yet.",
    ),
  ),
  section(
    "New schedule",
    settingsForm("Create", await draft(options), (settings) => post("/schedules", settings)),
  ),
];

/** @type {View} */
export async function schedule([id]) {
  const path = `/schedules/${id}`;

  /** @type {Schedule} */
  const found = await get(path);
  const runNow = async () => go(`/${found.batch ? "batches" : "screenings"}/${/** @type {Job} */ (await post(`${path}/run`)).id}`);
  return [
    heading(`Schedule for ${found.datasetName}`, questionOf(found)),
    ...warningList(found.warnings, ""),
    box(
      "columns",
      box(
        "stack",
        section(
          "Runs",
          factList([
            ["Next", found.paused ? "paused" : when(found.nextRunAt)],
            ["Last", found.lastRun ? `${found.lastRun.outcome}, ${when(found.lastRun.at)}` : "none yet"],
          ]),
          found.lastRun?.reason && h("p", { className: found.lastRun.outcome === "failed" ? "error" : "soft" }, found.lastRun.reason),
          box("row", button("Run now", runNow)),
        ),
        section("Its screenings", ...jobTables(`scheduleId=${id}`)),
      ),
      section(
        "Settings",
        settingsForm("Save", found, (settings) => post(path, settings, "PUT")),
      ),
    ),
    deletion("schedule", () => remove(path).then(() => go("/schedules"))),
  ];
}
