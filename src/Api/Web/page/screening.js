import { get, key, post, remove } from "./api.js";
import { box, button, check, field, form, go, h, heading, link, loaded, note, section, select, warningList } from "./dom.js";
import { briefJson, count, question, shellQuoted, when } from "./format.js";
import { deletion, endOf, growingTable, plot, progressOf } from "./parts.js";
import { ranking } from "./ranking.js";

/** @param {Screening} screening */
function secondStage({ id }) {
  const model = select([
    ["linear", "Linear (SCAD)"],
    ["logistic", "Logistic (lasso)"],
    ["varying-coefficient", "Varying with the exposure"],
  ]);
  const [tuning, evaluate] = [
    select([
      ["bic", "BIC"],
      ["cv", "Cross-validation"],
    ]),
    h("input", { type: "checkbox", checked: true }),
  ];
  async function submit() {
    /** @type {Refinement} */
    const refinement = await post(`/screenings/${id}/refinements`, {
      model: model.value,
      tuning: tuning.value,
      evaluate: evaluate.checked ? {} : null,
    });
    go(`/refinements/${refinement.id}`);
  }
  return section(
    "Second stage",
    note("A penalised model keeps only the selected features that add something to each other."),
    form("Fit", submit, [
      box("fields", field("Model", model), field("Tuned by", tuning)),
      check("Estimate the error on held-out samples", evaluate),
    ]),
    growingTable(
      `/screenings/${id}/refinements?`,
      [
        ["Model", (/** @type {Refinement} */ row) => link(`/refinements/${row.id}`, `${row.request.model}, ${row.request.tuning}`)],
        ["Status", (row) => row.status],
        ["Kept", (row) => count(row.kept?.length ?? null), "number"],
      ],
      "",
    ),
  );
}

/** @param {Screening} screening */
const comparison = ({ id }) =>
  section(
    "Compare",
    loaded(async () => {
      const others = /** @type {Page<Screening>} */ (await get("/screenings?status=succeeded")).items.filter((other) => other.id !== id);
      const since = select(
        others.map((other) => [other.id, `${question(other.request)} (${other.request.method}, ${when(other.createdAt)})`]),
      );
      return [
        others.length
          ? form("Compare", () => go(`/screenings/${id}/changes?since=${since.value}`), [
              field("With the screening of", since, "Shows what entered and left the selection."),
            ])
          : note("There is no other screening to compare this with."),
      ];
    }),
  );

/** @param {Screening} screening */
function repetition({ id, request }) {
  const authorization = key.get() ? ' -H "Authorization: Bearer $ROBUST_SCREENING_KEY"' : "";
  const command = h(
    "pre",
    {},
    `curl ${shellQuoted(new URL("v1/screenings", document.baseURI).href)}${authorization} \\\n  -H 'Content-Type: application/json' \\\n  -d ${shellQuoted(briefJson(request))}`,
  );
  const state = h("span", { className: "soft", role: "status" });
  async function copy() {
    // Browsers give pages the clipboard only on HTTPS and localhost.
    getSelection()?.selectAllChildren(command);
    state.textContent = await (navigator.clipboard?.writeText(command.textContent ?? "") ?? Promise.reject()).then(
      () => "Copied.",
      () => "Selected: press Ctrl+C or ⌘C.",
    );
  }
  return section(
    "Run it again",
    command,
    box(
      "row",
      button("Copy the command", copy),
      button("Put it on a schedule", () => go(`/schedules?from=${id}`)),
      state,
    ),
  );
}

/** @type {View} */
export async function screening([id], options, signal) {
  /** @type {Screening} */
  const job = await get(`/screenings/${id}`);
  const { request } = job;

  /** @type {Dataset} */
  const data = await get(`/datasets/${request.datasetId}`);
  const counts = ` · ${request.method} · ${count(job.samples)} samples · ${job.selected === null ? "" : `${count(job.selected)} selected of `}${count(job.features)} features`;
  const outcome = !job.finishedAt
    ? [progressOf(`/screenings/${id}`, job, signal)]
    : job.status !== "succeeded"
      ? [endOf(job)]
      : [
          box(
            "columns results",
            box("stack", ranking(job, options), secondStage(job)),
            box(
              "stack",
              section(
                "Plots",
                plot(id, "ranking", "Utility by rank."),
                plot(id, "direction", "Direction: features on the right rise with the response."),
                request.inference?.method !== "none" && plot(id, "p-values", "P-values against those of pure noise."),
              ),
              comparison(job),
            ),
          ),
        ];
  return [
    heading(
      question(request),
      link(`/datasets/${data.id}`, data.version > 1 ? `${data.name}, version ${data.version}` : data.name),
      counts,
    ),
    ...warningList(job.warnings),
    ...outcome,
    repetition(job),
    box(
      "row",
      deletion("screening", () => remove(`/screenings/${id}`).then(() => go(`/datasets/${data.id}`))),
    ),
  ];
}
