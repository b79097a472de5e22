/** @param {number | null} value */
export const count = (value) => value?.toLocaleString("en") ?? "–";

/** @param {number | null} value Shown with three significant digits. */
export const number = (value) =>
  value === null
    ? "–"
    : (value !== 0 && (Math.abs(value) < 0.001 || Math.abs(value) >= 1e6)
        ? value.toExponential(1)
        : Math.abs(value) >= 1000
          ? value.toFixed(0)
          : value.toPrecision(3)
      ).replace("-", "−");

/** @param {number | null} value */
export const signed = (value) => (value === null ? "–" : `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(2)}`);

/** @param {string | null} time */
export const when = (time) => (time ? new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "–");

/** @param {number | null} value Drawn at random, so two digits are all that mean anything. */
export const probability = (value) =>
  value === null ? "–" : value < 0.001 ? value.toExponential(1).replace("-", "−") : String(Number(value.toPrecision(2)));

/** @param {Result} result A p-value that no draw reached is only a bound. */
export const pValue = (result) => `${result.atFloor ? "≤ " : ""}${probability(result.pValue)}`;

/** @param {ScreeningRequest} request */
export const question = (request) =>
  request.label ?? `${request.response}${request.exposures?.length ? `, adjusted for ${request.exposures.join(", ")}` : ""}`;

/** @param {string} text As one word of a POSIX shell. */
export const shellQuoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/** @param {ScreeningRequest} request Without the fields that say nothing. */
export const briefJson = (request, indent = 0) =>
  JSON.stringify(request, (_, value) => (value === null || value?.length === 0 ? undefined : value), indent);
