import { get, query } from "./api.js";
import { box, button, check, details, field, form, go, h, select } from "./dom.js";
import { fileChooser } from "./files.js";
import { uploadSets } from "./sets.js";
import { startUpload } from "./uploads.js";

/** The form's state, which outlives its view. */
const state = { chosen: /** @type {import("./files.js").Chosen[]} */ ([]), options: /** @type {Options} */ ({}), isVersion: false };

/** Opens the form with these in it. @param {Partial<typeof state>} given */
export function openUploadForm(given) {
  Object.assign(state, { chosen: [], options: {}, isVersion: false }, given);
  go("/");
}

/** @param {string[]} values */
const choice = (...values) =>
  select([["", "Tell from the files"], ...values.map((value) => /** @type {Choice} */ ([value, value.replaceAll("-", " ")]))]);

function optionFields() {
  /** @type {[string, string, HTMLInputElement | HTMLSelectElement, string?][]} */
  const single = [
    ["layout", "Layout", choice("samples-in-rows", "samples-in-columns")],
    ["idColumn", "ID column", h("input"), "Sample IDs, or feature names."],
    ["samplesIdColumn", "The sheet's ID column", h("input")],
    ["joinOn", "Join the sheet through", h("input"), "For a sheet of donors: the data's column of them."],
    ["collapseBy", "Merge features by", h("input"), "An annotation, such as symbol or genus."],
    ["layer", "Layer", h("input"), "Where a file has several quantities."],
    ["sheet", "Worksheet", h("input")],
    ["delimiter", "Delimiter", choice("comma", "tab", "semicolon", "space", "pipe")],
    ["decimal", "Decimal mark", choice("point", "comma")],
  ];
  const given = [...query({ ...state.options, name: null })];
  single.forEach(([name, , control]) => (control.value = given.find(([known]) => known === name)?.[1] ?? ""));
  const rest = given.filter(([name, value]) => !single.some(([known, , control]) => known === name && control.value === value));
  const others = h("textarea", { rows: 2, spellcheck: false, value: rest.map((pair) => pair.join("=")).join("\n") });

  function read() {
    /** @type {Options} */
    const options = Object.fromEntries(single.map(([name, , control]) => [name, control.value || null]));
    for (const pair of others.value.split("\n").filter((line) => line.trim())) {
      const [name, ...value] = pair.split("=");
      options[name.trim()] = [options[name.trim()] ?? [], value.join("=")].flat();
    }
    return options;
  }

  const fields = box(
    "fields",
    ...single.map(([, title, control, hint]) => field(title, control, hint)),
    field("Other options", others, "One a line, such as missing=-999."),
  );
  return { element: Object.assign(details("Options", fields), { open: given.length > 0 }), read };
}

/** That of the largest file or folder; of many loose files, how many they are. */
function usualName() {
  const data = state.chosen.filter(({ role }) => role === "file");
  const sizeOf = (/** @type {(typeof data)[0]} */ { files }) => files.reduce((sum, { file }) => sum + file.size, 0);
  return data.length > 5 ? `${data.length} files` : (data.toSorted((a, b) => sizeOf(b) - sizeOf(a))[0]?.title.replace(/\/$/, "") ?? "");
}

/** @param {string} name */
const isTaken = async (name) => /** @type {Page<Dataset>} */ (await get(`/datasets?${query({ name, limit: "1" })}`)).items.length > 0;

/** Unrelated data must not become a version by sharing a file's name. @param {string} typed */
async function nameFor(typed) {
  const name = typed || usualName();
  const taken = await isTaken(name);
  if (state.isVersion && !taken) throw new Error(`There is no dataset called “${name}” to add a version to.`);
  if (state.isVersion || !taken) return name;
  if (typed) throw new Error(`There is a dataset called “${name}”. Choose another name, or tick that this is a new version of it.`);
  let number = 2;
  while (await isTaken(`${name} (${number})`)) number++;
  return `${name} (${number})`;
}

async function sendExample() {
  const example = async (/** @type {string} */ part, /** @type {string} */ path) => ({
    part,
    path,
    file: new File([await (await fetch(path)).blob()], path),
  });
  startUpload({ parts: [await example("file", "expression.tsv"), await example("samples", "samples.csv")], options: { name: "example" } });
}

/** @returns {HTMLElement} */
export function uploadForm() {
  const name = h("input", { value: `${state.options.name ?? ""}` });
  const version = h("input", { type: "checkbox", checked: state.isVersion });
  const options = optionFields();

  async function submit() {
    const parts = state.chosen.flatMap(({ role, files }) => files.map((one) => ({ ...one, part: role })));
    const having = (/** @type {string} */ role) => parts.filter(({ part }) => part === role);
    const data = parts.filter(({ part }) => part !== "sets");
    if (having("file").length === 0 && (data.length > 0 || parts.length === 0)) throw new Error("Drop or choose the data first.");
    if (having("samples").length > 1 || having("features").length > 1)
      throw new Error("There can be one sample sheet, and one sheet of features.");

    const settings = data.length ? { ...options.read(), name: await nameFor(name.value.trim()) } : null;
    for (const { file } of having("sets")) await uploadSets(file);
    if (!settings) return go("/sets");

    const sent = { ...state, chosen: state.chosen.filter(({ role }) => role !== "sets") };
    Object.assign(state, { chosen: [], options: {}, isVersion: false });
    element.replaceWith(uploadForm());
    startUpload({ parts: data, options: settings }, () => openUploadForm(sent));
  }

  const element = form(
    "Upload",
    submit,
    [
      fileChooser(state.chosen, () => (name.placeholder = usualName())),
      box("fields ends", field("Name", name), check("It is a new version of the dataset with this name", version)),
      options.element,
    ],
    button("Try an example", sendExample),
  );
  element.oninput = () => Object.assign(state, { options: { ...options.read(), name: name.value }, isVersion: version.checked });
  return element;
}
