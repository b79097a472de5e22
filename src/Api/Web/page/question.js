import { post, Refusal } from "./api.js";
import { box, check, debounced, errorBox, fieldset, fill, form, go, h, note } from "./dom.js";
import { filters } from "./filters.js";
import { briefJson, count } from "./format.js";
import { aNumber, markers, survival, twoGroups } from "./kinds.js";
import { columnField, columnsField, withCount } from "./pickers.js";
import { remediesFor } from "./remedies.js";
import { advanced, scaling } from "./settings.js";
import { warningList } from "./warnings.js";

/** @param {Preview} preview @param {boolean} isBatch */
function inWords({ samples, groups, subjects, events }, isBatch) {
  const of = subjects === null ? "" : ` of ${count(subjects)} subjects`;
  const among = groups && !isBatch ? `: ${groups.toReversed().map(withCount).join(" against ")}` : "";
  return `This will use ${count(samples)} samples${of}${events === null ? among : `, with ${count(events)} events`}.`;
}

/** Asks in the user's words, and says what the service would make of it before anything runs. @param {string} datasetId @param {Method[]} methods */
export function questionForm(datasetId, methods) {
  const kinds = { groups: twoGroups(datasetId), number: aNumber(datasetId), survival: survival(datasetId), markers: markers(datasetId) };
  let kind = kinds.groups;
  const asked = box("stack", kind.element);
  const choices = new Map(
    Object.values(kinds).map((each) => [
      each,
      h("input", { type: "radio", name: "kind", checked: each === kind, onchange: () => choose(each) }),
    ]),
  );
  const exposures = columnsField(datasetId, "Adjust for", "Age, sex, batch; @total for depth. Enter adds another.");
  const subject = columnField(datasetId, "Subject", { hint: "The patient or donor, if one gave several samples." });
  const rules = filters(datasetId);
  const scale = scaling();
  const rest = advanced(datasetId, methods);
  const outlook = h("div", { className: "stack", role: "status" });

  /** @param {import("./kinds.js").Kind} chosen */
  function choose(chosen) {
    kind = chosen;
    choices.forEach((radio, each) => (radio.checked = each === kind));
    fill(asked, kind.element);
  }

  /** @returns {ScreeningRequest} */
  function request() {
    const shared = { exposures: exposures.read(), subject: subject.input.value || null, where: rules.read() };
    const { compare, ...fields } = { datasetId, ...kind.read(), ...shared, ...scale.read(), ...rest.read() };

    // An empty list of references must be refused, not dropped and so taken for "all others".
    return { ...JSON.parse(briefJson(fields)), compare };
  }

  /** @param {Partial<ScreeningRequest>} suggestion */
  async function take(suggestion) {
    if (suggestion.event) {
      const [time, event] = kinds.survival.pickers;
      const response = kind.read().response ?? "";
      choose(kinds.survival);
      await Promise.all([time.set(response), event.set(suggestion.event)]);
    }
    if (suggestion.subject) await subject.set(suggestion.subject);
    scale.take(suggestion);
    await preview();
    element.querySelector("button.primary")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {unknown} error */
  const refused = (error) => [errorBox(error), error instanceof Refusal && remediesFor(datasetId, error.remedies)];
  let previewed = "";

  async function preview() {
    const body = request();
    const asking = JSON.stringify(body);
    if (asking === previewed) return;
    previewed = asking;
    const parts = kind.pickers.every(({ input }) => input.value)
      ? await /** @type {Promise<Preview>} */ (post("/screenings/preview", body)).then(
          (found) => [note(inWords(found, kind === kinds.markers)), ...warningList(found.warnings, datasetId, "Use", take)],
          refused,
        )
      : [];
    if (asking === previewed) fill(outlook, ...parts);
  }

  async function submit() {
    await Promise.all(kind.pickers.map(({ settle }) => settle()));
    const body = request();
    const shared = { ...body, datasetId: undefined, response: undefined, compare: undefined };
    const isBatch = kind === kinds.markers;
    const resource = isBatch ? "batches" : "screenings";
    try {
      go(
        `/${resource}/${/** @type {Job} */ (await post(`/${resource}`, isBatch ? { datasetId, eachClassOf: body.response, request: shared } : body)).id}`,
      );
    } catch (error) {
      fill(outlook, ...refused(error));
    }
  }

  Object.values(kinds).forEach(({ pickers }) => pickers.forEach(({ input }) => (input.required = true)));
  const element = form("Screen", submit, [
    fieldset("Question", box("fields", ...[...choices].map(([{ title }, radio]) => check(title, radio)))),
    asked,
    box("fields", exposures.element, subject.element),
    rules.element,
    scale.element,
    rest.element,
    outlook,
  ]);
  element.onchange = debounced(preview);
  return element;
}
