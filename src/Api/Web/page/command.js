import { box, button, details, go, h, note, section } from "./dom.js";
import { openAsDraft } from "./draft.js";
import { briefJson } from "./format.js";
import { session } from "./session.js";

/** A flag is its field's name in lower case with hyphens, but for these. @type {Record<string, string>} */
const ownNames = {
  exposures: "exposure",
  levels: "level",
  eventValues: "event-value",
  omitSamples: "omit-sample",
  "inference.method": "inference",
  "interaction.variable": "interaction",
  "interaction.reference": "interaction-reference",
};

/** @param {string} text As one word of a POSIX shell. */
const quoted = (text) => (/^[\w.,:/=+@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

/** @param {string} name @param {unknown} value */
const flag = (name, value) => `--${name}${/^-/.test(`${value}`) ? "=" : " "}${quoted(`${value}`)}`;

/** @param {Rule} rule */
const ruleFlags = ({ variable, min, max, ...lists }) =>
  Object.entries({ "=": lists.in, "!=": lists.notIn, ">=": min, "<=": max }).flatMap(([test, operand]) =>
    operand === null || operand === undefined ? [] : flag("where", `${variable}${test}${operand}`),
  );

/** @param {object} fields @returns {string[]} */
const flagsOf = (fields, above = "") =>
  Object.entries(fields).flatMap(([name, value]) => {
    const own = ownNames[`${above}.${name}`] ?? ownNames[name];
    const spelled = own ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (name === "datasetId" || name === "callbackUrl" || value === null) return [];
    if (name === "where") return value.flatMap(ruleFlags);
    if (Array.isArray(value)) return value.map((each) => flag(spelled, each));
    if (typeof value === "object") return flagsOf(value, name);
    return value === true ? `--${spelled}` : flag(spelled, value);
  });

/** Defaults that the service filled in, and that would only lengthen the command. */
const needless = ["--seed 1", "--alpha 0.05", "--gaps skip", "--log2 false", "--symmetric false", "--robust"];

/** @param {string[]} words Broken into lines between flags. */
function wrapped(words) {
  const lines = [""];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length > 110) lines.push(" ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join(" \\\n").trimStart();
}

/** @param {ScreeningRequest | BatchRequest} request */
function fitsFlags(request) {
  const rules = ("request" in request ? request.request : /** @type {ScreeningRequest} */ (request))?.where ?? [];
  const isPlain = (/** @type {Rule} */ rule) =>
    !/[<>=!]/.test(rule.variable) && [...(rule.in ?? []), ...(rule.notIn ?? [])].every((label) => !/,|^[\s=]|\s$/.test(`${label}`));
  return rules.every(isPlain) && !("responses" in request && request.responses);
}

/** @param {string} text */
function copyable(text) {
  const block = h("pre", {}, text);
  const state = h("span", { className: "soft", role: "status" });
  async function copy() {
    // Browsers give pages the clipboard only on HTTPS and localhost.
    getSelection()?.selectAllChildren(block);
    state.textContent = await (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
      () => "Copied.",
      () => "Selected: press Ctrl+C or ⌘C.",
    );
  }
  return box("stack", block, box("row", button("Copy", copy), state));
}

/** The command and the request that ask the same again. @param {"screenings" | "batches"} resource @param {Screening | Batch} job @param {Dataset} data */
export function repetition(resource, job, data) {
  const { id, request } = job;
  const start = ["robust-screening screen", flag("server", new URL(".", document.baseURI).href), flag("dataset", data.name)];
  const flags = fitsFlags(request) ? flagsOf(request) : [`--request <(printf %s ${quoted(briefJson(request))})`];
  const header = session() ? ' -H "Authorization: Bearer $ROBUST_SCREENING_KEY"' : "";
  const address = quoted(new URL(`v1/${resource}`, document.baseURI).href);
  const schedule = button("Put it on a schedule", () => go(`/schedules?from=${id}${resource === "batches" ? "&batch" : ""}`));
  return section(
    "Run it again",
    box("row", !("responses" in request && request.responses) && button("Change it and run again", () => openAsDraft(job, data)), schedule),
    note("This command takes the dataset's newest version", session() && ", and your key from ROBUST_SCREENING_KEY", "."),
    copyable(wrapped([...start, ...flags.filter((each) => !needless.includes(each)), "--report report.html"])),
    details("The request", copyable(`curl ${address}${header} -H 'Content-Type: application/json' -d ${quoted(briefJson(request, 2))}`)),
  );
}
