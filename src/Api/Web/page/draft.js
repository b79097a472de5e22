import { go } from "./dom.js";
import { briefJson } from "./format.js";
import { recall, remember } from "./memory.js";

/**
 * What one kind of question was answered with.
 * @typedef {Pick<ScreeningRequest, "response" | "compare" | "levels" | "event" | "eventValues" | "interaction"> & {pairs?: boolean, reference?: BatchRequest["reference"]}} Answer
 * @typedef {{kind: string, answers: Record<string, Answer>, within: string, fields: ScreeningRequest, rules: Rule[]}} DraftState
 */

/** Defaults that the service fills in, which would only be in the way of a change. @type {Record<string, unknown>} */
const usual = { seed: 1, symmetric: false, log2: false, gaps: "skip", robust: true };

/** The question that is being put to a dataset. The form is built from it and writes to it, so nothing is lost on the way. */
export class Draft {
  /** @type {[Element, () => void][]} */
  #followers = [];

  /** @param {Dataset} data */
  constructor(data) {
    this.data = data;
    /** @type {DraftState} */
    this.state = recall(`draft ${data.id}`, { kind: "groups", answers: {}, within: "", fields: {}, rules: [] });
  }

  get fields() {
    return this.state.fields;
  }

  get answer() {
    return (this.state.answers[this.state.kind] ??= {});
  }

  save() {
    remember(`draft ${this.data.id}`, this.state);
  }

  /** Shows the draft now, and after each change from outside the form's own controls. @param {Element} element @param {() => void} show */
  follow(element, show) {
    this.#followers.push([element, show]);
    show();
  }

  changed() {
    this.save();
    this.#followers = this.#followers.filter(([element]) => element.isConnected);
    [...this.#followers].forEach(([, show]) => show());
  }

  /** @param {string} id */
  omits(id) {
    return this.fields.omitSamples?.includes(id) ?? false;
  }

  /** @param {string} id */
  toggleSample(id) {
    const others = this.fields.omitSamples?.filter((other) => other !== id) ?? [];
    this.fields.omitSamples = this.omits(id) ? others : [...others, id];
    this.changed();
  }

  /** @param {ScreeningRequest} suggestion */
  take({ event, ...fields }) {
    if (event) {
      this.state.answers.survival = { response: this.answer.response, event };
      this.state.kind = "survival";
    }
    Object.assign(this.fields, fields);
    this.changed();
  }
}

/** @param {BatchRequest} batch @param {ScreeningRequest} request @param {number} groups */
function kindOf(batch, request, groups) {
  if (batch.eachClassOf) return "markers";
  if (request.event) return "survival";
  if (request.interaction) return "interaction";
  if (request.compare) return "groups";
  return batch.eachPairOf || (groups > 2 && !request.levels) ? "several" : "number";
}

/** Opens a dataset's form with a job's question in it. @param {Screening | Batch} job @param {Dataset} data */
export function openAsDraft(job, data) {
  const batch = "screenings" in job ? job.request : {};
  /** @type {ScreeningRequest} */
  const request = JSON.parse(briefJson("screenings" in job ? (job.request.request ?? {}) : job.request));
  const { datasetId, response, compare, event, eventValues, interaction, levels, where, callbackUrl, label, ...rest } = request;
  const kind = kindOf(batch, request, "groups" in job ? (job.groups?.length ?? 0) : 0);
  const isOwnInference = rest.inference?.method === "analytic" && /^(rank-|moderated)/.test(rest.method ?? "");
  const fields = Object.fromEntries(
    Object.entries(rest).filter(([name, value]) => usual[name] !== value && !(name === "inference" && isOwnInference)),
  );
  const answer = {
    response: batch.eachClassOf ?? batch.eachPairOf ?? response,
    compare,
    event,
    eventValues,
    interaction,
    levels,
    pairs: !!batch.eachPairOf,
    reference: batch.reference,
  };
  remember(`draft ${data.id}`, { kind, answers: { [kind]: answer }, within: batch.within ?? "", fields, rules: where ?? [] });
  go(`/datasets/${data.id}`);
}
