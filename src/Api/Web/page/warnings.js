import { box, button, h } from "./dom.js";
import { remediesFor } from "./remedies.js";
import { inPageWords, suggestionInWords } from "./wording.js";

/**
 * Each warning with the buttons that would settle it.
 * @param {Warning[]} warnings
 * @param {{data?: Dataset, take?: (suggestion: object) => Promise<unknown> | void, then?: string}} [ways] `then` is what else taking a suggestion does.
 */
export const warningList = (warnings, { data, take, then = "" } = {}) =>
  warnings.map(({ message, remedies, suggestion }) =>
    box(
      "warning stack",
      h("p", {}, inPageWords(message)),
      data && remediesFor(data, remedies),
      suggestion && take && button(suggestionInWords(suggestion) + then, () => take(suggestion), "remedy"),
    ),
  );
