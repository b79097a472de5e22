import { get, remove } from "./api.js";
import { box, button, details, factList, go, h, heading, section } from "./dom.js";
import { Draft } from "./draft.js";
import { count, plural, when } from "./format.js";
import { jobTables } from "./lists.js";
import { deletion } from "./parts.js";
import { questionForm } from "./question.js";
import { sampleCheck, sampleTable } from "./samples.js";
import { forgetSources } from "./sources.js";
import { openUploadForm } from "./upload.js";
import { lossesOf, versionNotice } from "./versions.js";
import { warningList } from "./warnings.js";
import { inPageWords } from "./wording.js";

/** @type {Record<string, string>} */
const characters = { ",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", "|": "vertical bar", ".": "point" };

/** @param {string[]} sentences */
function paragraphs(sentences) {
  const text = box("", ...sentences.map((sentence) => h("p", {}, inPageWords(sentence))));
  return sentences.length > 6 ? details(`${count(sentences.length)} in all`, text) : sentences.length > 0 && text;
}

/** @param {Dataset} data */
function understood(data) {
  const sentAs = (/** @type {string} */ role) =>
    paragraphs((data.files ?? []).filter(({ part, name }) => part === role && name).map(({ name }) => name));
  return factList([
    ["Samples", `${count(data.samples)}, in ${data.layout === "samples-in-rows" ? "rows" : "columns"}`],
    ["Features", count(data.features)],
    ["Variables", count(data.variables)],
    ["Files", sentAs("file")],
    ["Sample sheet", sentAs("samples")],
    ["Sheet of features", sentAs("features")],
    ["Done", paragraphs(data.understood)],
    ["Skipped", paragraphs(data.skipped)],
    ["Format", [data.format, data.compression, data.encoding].filter(Boolean).join(", ")],
    ["Worksheet", data.sheet],
    ["Delimiter", data.delimiter && characters[data.delimiter]],
    ["Decimal mark", data.decimal && characters[data.decimal]],
    [data.layout === "samples-in-rows" ? "Sample IDs" : "Feature names", data.idColumn === "" ? "the first column" : data.idColumn],
    ["Sheet joined on", data.samplesIdColumn === "" ? "its first column" : data.samplesIdColumn],
    ["Annotations", data.annotations.join(", ")],
  ]);
}

/** @type {View} */
export async function dataset([id]) {
  const [data, methods] = await Promise.all([
    /** @type {Promise<Dataset>} */ (get(`/datasets/${id}`)),
    /** @type {Promise<Page<Method>>} */ (get("/methods")),
  ]);
  const draft = new Draft(data);

  async function removeAll() {
    await remove(`/datasets/${id}?cascade=true`);
    await forgetSources(id);
    go("/");
  }

  return [
    heading(
      data.name,
      `${plural(data.samples, "sample")} and ${plural(data.features, "feature")} · version ${data.version}, uploaded ${when(data.createdAt)}`,
    ),
    await versionNotice(data),
    ...warningList(data.warnings, { data }),
    box(
      "columns",
      box("stack", sampleCheck(draft), section("What was understood", understood(data))),
      section("What do you want to know?", questionForm(draft, methods.items)),
    ),
    section("Its screenings", ...jobTables(`datasetId=${id}`)),
    sampleTable(draft),
    box(
      "row",
      button("Add a version", () => openUploadForm({ options: { name: data.name }, isVersion: true })),
    ),
    deletion("version", removeAll, () => lossesOf(data)),
  ];
}
