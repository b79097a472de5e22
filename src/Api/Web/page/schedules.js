import { get, post, remove } from "./api.js";
import { box, button, check, factList, field, form, go, h, heading, link, section } from "./dom.js";
import { briefJson, question, when } from "./format.js";
import { deletion, growingTable, screeningTable } from "./parts.js";

/** @param {string} action @param {ScheduleSettings} settings @param {(settings: ScheduleSettings) => Promise<Schedule>} save */
function settingsForm(action, settings, save) {
  const [name, cron, zone] = [settings.datasetName, settings.cron, settings.timeZone].map((value) => h("input", { value, required: true }));
  const [request, paused] = [
    h("textarea", { rows: 8, required: true, spellcheck: false, value: briefJson({ ...settings.request, datasetId: null }, 2) }),
    h("input", { type: "checkbox", checked: settings.paused }),
  ];
  async function submit() {
    const saved = await save({
      datasetName: name.value,
      cron: cron.value,
      timeZone: zone.value,
      paused: paused.checked,
      request: JSON.parse(request.value),
    });
    go(`/schedules/${saved.id}`);
  }
  return form(action, submit, [
    box(
      "fields",
      field("Dataset name", name, "Its newest version is screened."),
      field("When", cron, "As for cron: 0 3 * * 1 is Mondays at 03:00."),
      field("Time zone", zone),
    ),
    field("Request", request, "A screening's page can fill this in: “Put it on a schedule”."),
    check("Paused", paused),
  ]);
}

/** @param {string | null} screeningId @returns {Promise<ScheduleSettings>} */
async function draft(screeningId) {
  const settings = {
    cron: "0 3 * * 1",
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    paused: false,
    datasetName: "",
    request: { response: "outcome" },
  };
  if (!screeningId) return settings;
  const { request } = /** @type {Screening} */ (await get(`/screenings/${encodeURIComponent(screeningId)}`));
  return { ...settings, request, datasetName: /** @type {Dataset} */ (await get(`/datasets/${request.datasetId}`)).name };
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
        ["Response", (row) => question(row.request)],
        ["Next run", (row) => (row.paused ? "paused" : when(row.nextRunAt))],
        ["Last run", (row) => row.lastRun?.outcome ?? "–"],
      ],
      "No schedules yet.",
    ),
  ),
  section(
    "New schedule",
    settingsForm("Create", await draft(options.get("from")), (settings) => post("/schedules", settings)),
  ),
];

/** @type {View} */
export async function schedule([id]) {
  const path = `/schedules/${id}`;

  /** @type {Schedule} */
  const found = await get(path);
  const runNow = async () => go(`/screenings/${/** @type {Screening} */ (await post(`${path}/run`)).id}`);
  return [
    heading(`Schedule for ${found.datasetName}`, question(found.request)),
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
        section("Its screenings", screeningTable(`scheduleId=${id}`)),
      ),
      section(
        "Settings",
        settingsForm("Save", found, (settings) => post(path, settings, "PUT")),
      ),
    ),
    box(
      "row",
      deletion("schedule", () => remove(path).then(() => go("/schedules"))),
    ),
  ];
}
