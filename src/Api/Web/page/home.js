import { query, upload } from "./api.js";
import { box, button, field, form, go, h, heading, link, section, select } from "./dom.js";
import { count, when } from "./format.js";
import { growingTable, screeningTable } from "./parts.js";

/** @param {string} name @param {string} hint @param {HTMLInputElement} input */
function dropZone(name, hint, input) {
  const zone = h("label", { className: "drop" }, name, h("small", {}, hint), input);
  zone.ondragover = (event) => (event.preventDefault(), zone.classList.add("over"));
  zone.ondragleave = () => zone.classList.remove("over");
  zone.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer?.files ?? null;
  };
  return zone;
}

function uploadForm() {
  const [table, sheet] = [h("input", { type: "file", required: true }), h("input", { type: "file" })];
  const single = {
    name: h("input"),
    layout: select([
      ["", "Tell from the files"],
      ["samples-in-rows", "Samples in rows"],
      ["samples-in-columns", "Samples in columns"],
    ]),
    idColumn: h("input"),
    samplesIdColumn: h("input"),
    delimiter: select([
      ["", "Tell from the file"],
      ["comma", "Comma"],
      ["tab", "Tab"],
      ["semicolon", "Semicolon"],
      ["space", "Spaces"],
    ]),
    decimal: select([
      ["", "Tell from the file"],
      ["point", "Point: 1.5"],
      ["comma", "Comma: 1,5"],
    ]),
    sheet: h("input"),
  };
  const repeatable = { missing: h("textarea", { rows: 1 }), text: h("textarea", { rows: 1 }) };
  const [bar, state] = [h("progress", { max: 1, hidden: true, ariaLabel: "Upload" }), h("span", { className: "soft", role: "status" })];

  /** @param {File | undefined} file @param {File | undefined} samples @param {URLSearchParams} options */
  async function send(file, samples, options) {
    const files = new FormData();
    Object.entries({ file, samples }).forEach(([part, content]) => content && files.append(part, content));
    bar.hidden = false;
    try {
      const dataset = await upload(
        files,
        options,
        (share) => ([bar.value, state.textContent] = [share, share < 1 ? `Sending: ${Math.round(100 * share)}%` : "Reading the table…"]),
      );
      go(`/datasets/${dataset.id}`);
    } finally {
      [bar.hidden, state.textContent] = [true, ""];
    }
  }

  function sendChosen() {
    const options = query(Object.fromEntries(Object.entries(single).map(([name, control]) => [name, control.value])));
    Object.entries(repeatable).forEach(([name, control]) =>
      control.value
        .split("\n")
        .filter(Boolean)
        .forEach((value) => options.append(name, value)),
    );
    return send(table.files?.[0], sheet.files?.[0], options);
  }

  const example = async (/** @type {string} */ name) => new File([await (await fetch(name)).blob()], name);
  const hints = {
    name: "By default the file's.",
    idColumn: "Sample IDs, or feature names.",
    samplesIdColumn: "The sample sheet's IDs.",
    sheet: "Of a workbook.",
    missing: "Such as -999; one a line.",
    text: "Columns; one a line.",
  };
  const options = Object.entries({ ...single, ...repeatable }).map(([name, control]) =>
    field(name, control, hints[/** @type {keyof hints} */ (name)]),
  );
  return form(
    "Upload",
    sendChosen,
    [
      box(
        "fields",
        dropZone("Table", "Drop it here: CSV, TSV, xlsx, Parquet, GEO, GCT or PLINK .raw, zipped or not.", table),
        dropZone("Sample sheet, if you have one", "Phenotypes with a row for each sample. It is joined by ID.", sheet),
      ),
      h("details", {}, h("summary", {}, "Options"), box("fields", ...options)),
      bar,
    ],
    button("Try an example", async () => send(await example("expression.tsv"), await example("samples.csv"), query({ name: "example" }))),
    state,
  );
}

/** @type {View} */
export const home = async () => [
  heading(
    "Find the features that matter",
    "Rank genes, proteins or SNPs against a response, despite outliers, heavy tails and confounders.",
  ),
  section("Upload a table", uploadForm()),
  section(
    "Datasets",
    growingTable(
      "/datasets?",
      [
        ["Name", (/** @type {Dataset} */ row) => link(`/datasets/${row.id}`, row.name)],
        ["Version", (row) => row.version, "number"],
        ["Samples", (row) => count(row.samples), "number"],
        ["Features", (row) => count(row.features), "number"],
        ["Uploaded", (row) => when(row.createdAt)],
      ],
      "No datasets yet.",
    ),
  ),
  section("Screenings", screeningTable("")),
];
