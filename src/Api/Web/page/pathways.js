import { all, each, post, Refusal } from "./api.js";
import { box, button, details, errorBox, field, fill, form, go, h, link, note, numberIn, section, select, slot } from "./dom.js";
import { count, isSymbol, versioned, when } from "./format.js";
import { list } from "./lists.js";
import { setsChooser } from "./sets.js";
import { warningList } from "./warnings.js";
import { labels } from "./wording.js";

/** @param {string} screeningId @param {object} request */
export const testSets = async (screeningId, request) =>
  go(`/enrichments/${/** @type {Job} */ (await post(`/screenings/${screeningId}/enrichments`, request)).id}`);

/** @param {Screening} screening @param {Dataset} data @param {SetCollection[]} collections @param {Child[]} chooser */
function testForm(screening, data, collections, chooser) {
  const sets = select(collections.map((one) => [one.id, `${versioned(one)}: ${count(one.sets)} sets`]));
  const by = select([["", "The features' names"], ...data.annotations.map((name) => /** @type {Choice} */ ([name, name]))]);
  by.value = data.annotations.find(isSymbol) ?? "";
  const [least, most] = ["10", "500"].map((placeholder) => h("input", { type: "number", min: "1", placeholder }));
  const outcome = box("stack");

  async function submit() {
    const request = { setsId: sets.value, by: by.value || null, minSize: numberIn(least), maxSize: numberIn(most) };
    await testSets(screening.id, request).catch((error) => {
      const remedies = error instanceof Refusal ? error.remedies : [];
      fill(
        outcome,
        errorBox(error),
        ...remedies.map(({ description, options }) =>
          button(description, () => testSets(screening.id, { ...request, ...options }), "remedy"),
        ),
      );
    });
  }

  const element = form(
    "Test the sets",
    submit,
    [
      box("fields", field("Collection", sets), data.annotations.length > 0 && field(labels.by, by)),
      details("Sizes", box("fields", field(labels.minSize, least), field(labels.maxSize, most))),
      outcome,
    ],
    ...chooser,
  );
  element.onchange = () => fill(outcome);
  return element;
}

/** @param {Screening} screening @param {Dataset} data */
export function pathways(screening, data) {
  const { request, groups } = screening;
  if (request.inference?.method === "none" || ((groups?.length ?? 0) > 2 && !request.levels)) {
    return section("Pathways", note("They need p-values and a direction, as from two groups, a number or a time."));
  }

  const [element, show] = slot();

  /** @param {SetCollection} [added] */
  const load = (added) =>
    show(async () => {
      /** @type {SetCollection[]} */
      const collections = await all("/sets?");
      const nameOf = (/** @type {Enrichment} */ row) => collections.find(({ id }) => id === row.request.setsId)?.name ?? "Sets";
      const chooser = setsChooser(load);
      return [
        ...warningList(added?.warnings ?? []),
        collections.length
          ? testForm(screening, data, collections, chooser)
          : box("stack", note("Upload a GMT file, such as MSigDB's hallmarks, to see which pathways moved."), box("row", ...chooser)),
        list(
          "tests of sets",
          () => /** @type {AsyncGenerator<Enrichment>} */ (each(`/screenings/${screening.id}/enrichments?`)),
          [
            ["Tested", (row) => link(`/enrichments/${row.id}`, nameOf(row)), "prose"],
            ["Moved", (row) => (row.status === "succeeded" ? `${count(row.selected)} of ${count(row.sets)}` : row.status), "number"],
            ["Submitted", (row) => when(row.createdAt), "minor"],
          ],
          "",
        ),
      ];
    });

  load();
  return section("Pathways", element);
}
