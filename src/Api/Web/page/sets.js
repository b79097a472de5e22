import { each, query, remove, send } from "./api.js";
import { attempt, box, button, go, h, heading, note, section } from "./dom.js";
import { count, versioned, when } from "./format.js";
import { list } from "./lists.js";
import { deletion } from "./parts.js";
import { warningList } from "./warnings.js";

/** @param {File} file @returns {Promise<SetCollection>} */
export const uploadSets = async (file) => (await send(`/sets?${query({ name: file.name })}`, { method: "POST", body: file })).json();

/** @param {(collection: SetCollection) => void} onUploaded */
export function setsChooser(onUploaded) {
  const input = h("input", { type: "file", hidden: true });
  const control = button("Upload gene sets", () => input.click());
  input.onchange = () =>
    attempt(control, async () => {
      const [file] = input.files ?? [];
      input.value = "";
      if (file) onUploaded(await uploadSets(file));
    });
  return [control, input];
}

/** @param {SetCollection} collection */
const removal = ({ id }) =>
  deletion(
    "collection",
    () => remove(`/sets/${id}?cascade=true`).then(() => go("/sets")),
    () => "The tests of its pathways go with it.",
  );

/** @type {View} */
export const collections = async () => [
  heading("Gene sets", "Pathways to test after a screening."),
  section(
    "Add a collection",
    note("A GMT file, such as MSigDB's hallmarks, GO's or Reactome's; or a table of two columns, the set and the member."),
    box("row", ...setsChooser(() => go("/sets"))),
  ),
  section(
    "Collections",
    list(
      "collections",
      () => /** @type {AsyncGenerator<SetCollection>} */ (each("/sets?")),
      [
        ["Name", (row) => box("stack", versioned(row), ...warningList(row.warnings)), "prose"],
        ["Sets", (row) => count(row.sets), "number"],
        ["Members", (row) => count(row.members), "number minor"],
        ["Uploaded", (row) => when(row.createdAt), "minor"],
        ["", removal, "prose"],
      ],
      "None yet.",
    ),
  ),
];
