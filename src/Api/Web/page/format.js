/** @param {number | null} value */
export const count = (value) => value?.toLocaleString("en") ?? "–";

/** @param {number} value */
function digits(value) {
  const size = Math.abs(value);
  if (value !== 0 && (size < 0.001 || size >= 1e6)) return value.toExponential(1);
  return size >= 1000 ? value.toFixed(0) : value.toPrecision(3);
}

/** @param {number | null} value Shown with three significant digits. */
export const number = (value) => (value === null ? "–" : digits(value).replaceAll("-", "−"));

/** @param {number | null} value Two digits are all that mean anything. */
export function probability(value) {
  if (value === null) return "–";
  return value < 0.001 ? value.toExponential(1).replace("-", "−") : String(Number(value.toPrecision(2)));
}

/** @param {number} amount @param {string} noun */
export const plural = (amount, noun) => `${count(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** @param {number} size */
export const bytes = (size) => (size < 1e6 ? `${Math.ceil(size / 1e3)} kB` : `${count(Math.round(size / 1e6))} MB`);

/** @param {{name: string, version: number}} stored */
export const versioned = ({ name, version }) => `${name}, version ${version}`;

const counting = new Intl.Collator("en", { numeric: true });

/** Cluster 2 before cluster 10. @template {{label: string}} T @param {T[]} groups */
export const inCountingOrder = (groups) => groups.toSorted((a, b) => counting.compare(a.label, b.label));

/** @param {string} annotation */
export const isSymbol = (annotation) => /^((gene|hgnc|mgi|hugo).?)?symbols?$|^(external.?)?gene.?name$/i.test(annotation);

/** Its symbol where it has one, which says more than an accession does. @param {Result} result */
export const featureName = ({ feature, annotations }) =>
  Object.entries(annotations ?? {}).find(([name, text]) => text && isSymbol(name))?.[1] ?? (feature || "(no name)");

/** A field of a result. @param {string} name @param {Result} result */
export function cell(name, result) {
  const value = result[name];
  if (typeof value === "string") return value.replaceAll("-", " ");
  if (typeof value !== "number") return name === "utility" ? result.status.replaceAll("-", " ") : "–";
  switch (name) {
    case "pValue":
      // One that no draw reached is only a bound.
      return `${result.atFloor || value <= 1e-300 ? "≤ " : ""}${probability(value)}`;
    case "qValue":
      return probability(value);
    case "spearman":
      return `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(2)}`;
    case "effect":
      return `${value > 0 ? "+" : ""}${number(value)}`;
    case "auc":
      return value.toFixed(2);
    default:
      return number(value);
  }
}

/** @param {string | null} time */
export const when = (time) => (time ? new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "–");

/** @param {Rule} rule */
function ruleInWords({ variable, min, max, ...lists }) {
  const tests = Object.entries({ is: lists.in?.join(" or "), "is not": lists.notIn?.join(" or "), "≥": min, "≤": max });
  return `${variable} ${tests
    .filter(([, operand]) => (operand ?? null) !== null)
    .map((test) => test.join(" "))
    .join(" and ")}`;
}

/** All else that makes it another question. @param {ScreeningRequest | null | undefined} request */
function adjusted(request) {
  const { exposures, components, subject, pool, where, omitSamples } = request ?? {};
  const allowed = [...(exposures ?? []), ...(components ? [`${components} components`] : [])];
  const clauses = [
    subject && `${pool ? "summed" : "with repeats"} by ${subject}`,
    allowed.length && `adjusted for ${allowed.join(", ")}`,
    where?.length && `where ${where.map(ruleInWords).join(" and ")}`,
    omitSamples?.length && `without ${omitSamples.length > 2 ? plural(omitSamples.length, "sample") : omitSamples.join(" and ")}`,
  ];
  return clauses
    .filter(Boolean)
    .map((clause) => `, ${clause}`)
    .join("");
}

/** @param {ScreeningRequest} request */
function subjectOf({ response, compare, event, interaction }) {
  const groups = compare ? `: ${compare.case.join(" + ")} against ${compare.reference?.join(" + ") ?? "the rest"}` : "";
  return `${response}${groups}${event ? ` until ${event}` : ""}${interaction ? `, as it depends on ${interaction.variable}` : ""}`;
}

/** @param {ScreeningRequest} request */
export const question = (request) => request.label ?? subjectOf(request) + adjusted(request);

/** @param {BatchRequest} batch */
export function batchQuestion({ eachClassOf, eachPairOf, within, responses, request, label }) {
  const kinds = [
    eachClassOf && `Markers of every group in ${eachClassOf}`,
    eachPairOf && `Every pair in ${eachPairOf}`,
    within && `${subjectOf(request ?? {})}, within each ${within}`,
  ];
  return label ?? (kinds.find(Boolean) ?? plural(responses?.length ?? 0, "response")) + adjusted(request);
}

/** @param {Screening | Batch} job */
export const jobQuestion = (job) => ("screenings" in job ? batchQuestion(job.request) : question(job.request));

/** @param {object} request Without the fields that say nothing. */
export const briefJson = (request, indent = 0) =>
  JSON.stringify(request, (name, value) => (value === null || (value?.length === 0 && name !== "in") ? undefined : value), indent);
