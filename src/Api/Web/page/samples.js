import { all, each, get } from "./api.js";
import { box, button, field, fill, h, loaded, note, section, select, table } from "./dom.js";
import { count, number, plural } from "./format.js";
import { list } from "./lists.js";
import { recall, remember } from "./memory.js";
import { plot } from "./plot.js";

/** @typedef {import("./draft.js").Draft} Draft */

const mostChecked = 2000;

/** @type {Record<string, [string, string]>} */
const pictures = {
  samples: ["Map", "Samples that lie close are alike. One among the wrong group may have a swapped label."],
  similarity: ["Similarity", "The correlation of every two samples. A failed library is unlike all others."],
  totals: ["Totals", "Each sample's sum, which for counts is its depth."],
};

/** @param {unknown} value */
const shown = (value) => (typeof value === "number" && !Number.isInteger(value) ? number(value) : `${value ?? "–"}`);

/** @param {Sample} sample */
const nameOf = ({ id, index }) => id ?? `row ${index + 1}`;

/** @param {Draft} draft @param {Sample} sample */
function omission(draft, { id }) {
  if (id === null) return null;
  const control = button("", () => draft.toggleSample(id), "small");
  draft.follow(control, () => {
    control.textContent = draft.omits(id) ? "Put back" : "Leave out";
    control.ariaLabel = `${control.textContent} ${id}`;
  });
  return control;
}

/** @param {Draft} draft */
async function verdict(draft) {
  const samples = draft.data.samples > mostChecked ? [] : /** @type {Sample[]} */ (await all(`/datasets/${draft.data.id}/samples?`));
  const odd = samples.filter((sample) => sample.odd).toSorted((a, b) => (b.oddness ?? 0) - (a.oddness ?? 0));
  if (samples.every(({ oddness }) => oddness === null))
    return [note("Odd samples are looked for among 4 to 2,000, with 40 features or more.")];
  if (odd.length === 0) return [note("No sample is unlike all the others.")];
  return [
    h(
      "p",
      { className: "warning" },
      `${plural(odd.length, "sample")} ${odd.length > 1 ? "are" : "is"} unlike all others. None is left out unless you say so.`,
    ),
    box(
      "short",
      table(
        odd,
        [
          ["", (row) => omission(draft, row)],
          ["Sample", nameOf, "prose"],
          ["Times the usual distance", (row) => row.oddness?.toFixed(1), "number prose"],
        ],
        "",
      ),
    ),
  ];
}

/** @param {Dataset} data */
async function picture(data) {
  /** @type {Page<Column>} */
  const { items } = await get(`/datasets/${data.id}/columns?limit=${Math.max(1, Math.min(data.variables, 500))}`);
  const variables = items.filter(({ kind, distinct }) => kind === "variable" && distinct > 1);
  const groups = variables.find(({ type, distinct }) => type === "text" && distinct <= Math.min(8, data.samples / 2));
  const state = recall(`picture ${data.id}`, { kind: "samples", color: groups?.name ?? "" });
  const kind = Object.assign(select(Object.entries(pictures).map(([value, [title]]) => [value, title])), { value: state.kind });
  const color = Object.assign(select([["", "Nothing"], ...variables.map(({ name }) => /** @type {Choice} */ ([name, name]))]), {
    value: state.color,
  });
  const place = box("stack");

  function draw() {
    remember(`picture ${data.id}`, { kind: kind.value, color: color.value });
    fill(place, plot({ path: `/datasets/${data.id}`, stem: data.name }, kind.value, pictures[kind.value][1], { color: color.value }));
  }

  kind.onchange = color.onchange = draw;
  draw();
  return [box("fields", field("Picture", kind), field("Colour by", color)), place];
}

/** @param {Draft} draft */
export const sampleCheck = (draft) =>
  section(
    "Check the samples",
    loaded(() => verdict(draft)),
    loaded(() => picture(draft.data)),
  );

/** @param {Draft} draft */
export function sampleTable(draft) {
  const path = `/datasets/${draft.data.id}/samples?`;

  async function load() {
    const [first] = /** @type {Page<Sample>} */ (await get(`${path}limit=1`)).items;
    const variables = Object.keys(first.variables).map(
      (name) => /** @type {TableColumn<Sample>} */ ([name, (row) => shown(row.variables[name])]),
    );
    return [
      list(
        "samples",
        () => /** @type {AsyncGenerator<Sample>} */ (each(path, 500)),
        [
          ["Sample", nameOf],
          ["", (row) => omission(draft, row)],
          ["Total", (row) => (Math.abs(row.total ?? 0) >= 1000 ? count(Math.round(row.total ?? 0)) : shown(row.total)), "number"],
          ["Detected", (row) => count(row.detected), "number"],
          ["Gaps", (row) => count(row.gaps), "number"],
          [
            "Oddness",
            (row) => h("span", { className: row.odd ? "selected" : "" }, row.oddness?.toFixed(1) ?? "–", row.odd && " odd"),
            "number",
          ],
          ...variables,
        ],
        "",
      ),
    ];
  }

  return section("Samples", loaded(load));
}
