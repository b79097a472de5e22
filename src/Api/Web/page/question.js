import { post, Refusal } from "./api.js";
import { box, check, debounced, errorBox, fieldset, fill, form, go, h, note } from "./dom.js";
import { filters } from "./filters.js";
import { briefJson, count, plural } from "./format.js";
import { kinds } from "./kinds.js";
import { withCount } from "./pickers.js";
import { remediesFor } from "./remedies.js";
import { advanced, design, scaling } from "./settings.js";
import { warningList } from "./warnings.js";

/** @param {Preview | Schemas["BatchPreview"]} preview */
function inWords(preview) {
  if ("screenings" in preview) {
    const { screenings } = preview;
    return `This will run ${plural(screenings.length, "screening")}, with these samples: ${screenings.slice(0, 8).map(withCount).join(", ")}${screenings.length > 8 ? ", …" : "."}`;
  }

  const { samples, groups, subjects, events, pooled, request } = preview;
  const units = pooled ? `${plural(samples, "sum")} of ${count(pooled)} samples` : plural(samples, "sample");
  const from = subjects === null ? "" : ` from ${count(subjects)} subjects`;
  const among = groups
    ? `: ${groups
        .toReversed()
        .map(withCount)
        .join(groups.length === 2 ? " against " : ", ")}`
    : "";
  return `This will use ${units}${from}${events === null ? among : `, with ${count(events)} events`}. The method is ${request.method}.`;
}

/** The controls for a draft as it stands, and the job that they ask for. @param {import("./draft.js").Draft} draft @param {Method[]} methods */
function controlsOf(draft, methods) {
  const { data, state, fields } = draft;
  const asking = kinds[state.kind][1](data.id, draft.answer);
  const rules = filters(data.id, state.rules);

  /** Null until the question has been filled in. */
  async function read() {
    await Promise.all([...asking.pickers, ...rules.pickers()].map(({ settle }) => settle()));
    if (asking.pickers.some(({ input }) => !input.value.trim())) return null;
    const { request: asked, batch } = asking.read();
    const within = state.kind === "markers" ? "" : state.within;
    if (batch && within)
      throw new Error("“Every pair” cannot be run separately within another column. Filter the samples to one of its labels.");

    const request = {
      ...fields,
      method: fields.method ?? "auto",
      minPooled: fields.pool ? fields.minPooled : null,
      ...asked,
      where: rules.read(),
    };
    const body = batch || within ? { ...batch, within: within || null, request } : request;
    return { path: batch || within ? "/batches" : "/screenings", body: JSON.parse(briefJson({ datasetId: data.id, ...body })) };
  }

  asking.pickers.forEach(({ input }) => (input.required = true));
  return {
    parts: [asking.element, design(draft, state.kind !== "markers"), rules.element, scaling(draft), advanced(draft, methods)],
    read,
  };
}

/** Asks in the user's words, and says what the service would make of it before anything runs. @param {import("./draft.js").Draft} draft @param {Method[]} methods */
export function questionForm(draft, methods) {
  const { data, state } = draft;
  const body = box("stack");
  const outlook = h("div", { className: "stack", role: "status" });
  const radios = Object.keys(kinds).map((kind) => h("input", { type: "radio", name: "kind", value: kind, onchange: () => choose(kind) }));

  /** @type {ReturnType<typeof controlsOf>} */
  let controls;
  /** The codes of the warnings on the screen. @type {string[]} */
  let seen = [];
  let [turn, shown] = [0, ""];

  /** @param {string} kind */
  function choose(kind) {
    state.kind = kind;
    draft.changed();
  }

  /** @param {object} suggestion */
  function take(suggestion) {
    draft.take(suggestion);
    /** @type {HTMLElement} */ (element.querySelector("button.primary")).focus();
  }

  /** @param {unknown} error */
  const refused = (error) => [errorBox(error), error instanceof Refusal && remediesFor(data, error.remedies)];

  /** @returns {Promise<{path: string, body: unknown, codes: string[]} | null>} The job, where it would be accepted. */
  async function preview() {
    const own = ++turn;
    /** The same again is left alone, since it may be under the pointer. @param {string} mark @param {string[]} codes @param {Child[]} parts */
    function show(mark, codes, parts) {
      if (own !== turn || mark === shown) return;
      [shown, seen] = [mark, codes];
      fill(outlook, ...parts);
    }

    try {
      const job = await controls.read();
      draft.save();
      const found = job && /** @type {Preview | Schemas["BatchPreview"]} */ (await post(`${job.path}/preview`, job.body));
      const codes = found?.warnings.map(({ code }) => code) ?? [];
      show(JSON.stringify(found), codes, found ? [note(inWords(found)), ...warningList(found.warnings, { data, take })] : []);
      return job && { ...job, codes };
    } catch (error) {
      show(`${error}`, [], refused(error));
      return null;
    }
  }

  async function submit() {
    const known = seen;
    const job = await preview();
    if (!job) return;
    if (job.codes.some((code) => !known.includes(code)))
      throw new Error("Nothing has run yet. Read the warnings above, and then press Screen again.");
    go(`${job.path}/${/** @type {Job} */ (await post(job.path, job.body)).id}`);
  }

  const element = form("Screen", submit, [
    fieldset("Question", box("fields", ...radios.map((radio) => check(kinds[radio.value][0], radio)))),
    body,
    outlook,
  ]);
  const previewSoon = debounced(() => element.isConnected && preview());
  element.oninput = () => draft.save();
  element.onchange = () => {
    draft.save();
    previewSoon();
  };
  draft.follow(element, () => {
    radios.forEach((radio) => (radio.checked = radio.value === state.kind));
    controls = controlsOf(draft, methods);
    fill(body, ...controls.parts);
    element.querySelector(":scope > .error")?.remove();
    previewSoon();
  });
  return element;
}
