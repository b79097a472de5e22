import { box, button, h } from "./dom.js";
import { remediesFor } from "./remedies.js";

/** @param {object} suggestion */
const spelled = (suggestion) =>
  Object.entries(suggestion)
    .map(([name, value]) => (value === true ? name : `${name}: ${value}`))
    .join(", ");

/**
 * Each warning with the buttons that would settle it.
 * @param {Warning[]} warnings @param {string} datasetId
 * @param {string} [action] What taking a suggestion does. @param {(suggestion: Partial<ScreeningRequest>) => Promise<void> | void} [take]
 */
export const warningList = (warnings, datasetId, action, take) =>
  warnings.map(({ message, remedies, suggestion }) =>
    box(
      "warning stack",
      h("p", {}, message),
      remediesFor(datasetId, remedies ?? null),
      suggestion && take && button(`${action} ${spelled(suggestion)}`, () => take(suggestion), "remedy"),
    ),
  );
