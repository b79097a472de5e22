// The service speaks of its options by name. On the page they go by the labels of their controls.

/** @type {Record<string, string>} */
export const labels = {
  basisSize: "Spline size",
  categorical: "Exposures that are labels",
  collapseBy: "Merge features by",
  compare: "Case and Reference",
  components: "Principal components",
  eachClassOf: "Markers of every group",
  eachPairOf: "Every pair",
  eventValues: "Which values mean the event?",
  exclude: "Columns to leave out",
  exposures: "Adjust for",
  holdExposures: "Keep the exposures in the model",
  idColumn: "ID column",
  joinOn: "Join the sheet through",
  levels: "Its labels, lowest first",
  linear: "Exposures that enter as straight lines",
  log2: "Take log₂(1 + x)",
  maxSize: "Most members",
  minEffect: "Least effect",
  minMean: "Least mean count",
  minPooled: "Least cells in a sum",
  minPresent: "Present in at least",
  minSize: "Fewest members",
  normalize: "Scale each sample",
  omitSamples: "Samples to leave out",
  pool: "Sum each subject's cells",
  samplesIdColumn: "The sheet's ID column",
  topVariance: "Most variable only",
  where: "Filter the samples",
  within: "Separately within",
  by: "Match by",
  inference: "P-values",
};

/** @param {string} message */
export const inPageWords = (message) =>
  message
    .replace(/the part '(samples|features)'/g, (_, part) => (part === "samples" ? "a “Sample sheet”" : "a “Sheet of features”"))
    .replace(/(?:the option )?'(?:request\.|select\.)?(\w+)'/g, (whole, name) =>
      Object.hasOwn(labels, name) ? `“${labels[name]}”` : whole,
    );

/** @param {unknown} names */
const listed = (names) => [names].flat().join(", ") || "nothing";

/** @type {Record<string, (value: unknown) => string>} */
const steps = {
  normalize: (kind) => `scale by ${`${kind}`.replace("-", " ")}`,
  log2: () => "take logs",
  minMean: (count) => `keep means of ${count} or more`,
  minPresent: (share) => `keep those present in ${Math.round(100 * Number(share))}%`,
  method: (name) => `use the method ${name}`,
  subject: (name) => `take ${name} as the subject`,
  event: (name) => `take ${name} as the event`,
  exposures: (names) => `adjust for ${listed(names)}`,
  categorical: (names) => `take ${listed(names)} as labels`,
  omitSamples: (names) => `leave out ${listed(names)}`,
  components: (count) => `allow for ${count} components`,
  by: (name) => `match by ${name}`,
  match: (rules) => `overlook differences in ${listed(rules).replaceAll("-", " ")}`,
};

/** What taking a suggestion does, such as "Take logs". @param {object} suggestion */
export function suggestionInWords(suggestion) {
  const placeOf = (/** @type {string} */ name) => Object.keys(steps).indexOf(name);
  const words = Object.entries(suggestion)
    .sort(([a], [b]) => placeOf(a) - placeOf(b))
    .filter(([, value]) => value !== null)
    .map(([name, value]) => steps[name]?.(value) ?? `set ${labels[name] ?? name} to ${listed(value)}`)
    .join(", ");
  return words ? words[0].toUpperCase() + words.slice(1) : "Follow this advice";
}
