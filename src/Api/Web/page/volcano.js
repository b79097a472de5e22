import { get, query } from "./api.js";
import { debounced, go, h } from "./dom.js";
import { featureName } from "./format.js";
import { plot } from "./plot.js";

/** In pixels. A crowd is searched closely, and only an empty place widely. */
const reaches = [2, 6, 14];

/** Each look reads the results, so among more than this only a click does. */
const mostToHover = 200_000;

/** Between results and places in the picture, as shares of its width and height. The SVG says what is on its axes. @param {string} source */
function axesOf(source) {
  const attribute = (/** @type {string} */ name) => source.match(new RegExp(`${name}="([^"]*)"`))?.[1] ?? "";
  const numbers = (/** @type {string} */ name) => attribute(name).split(" ").map(Number);
  const [, , width, height] = numbers("viewBox");
  const [left, right, bottom, top] = numbers("data-area");
  const [xLow, xHigh, yLow, yHigh] = numbers("data-limits");
  const across = attribute("data-x");
  const up = attribute("data-y");

  return {
    /** @param {Result} result */
    placeOf(result) {
      const x = result[across];
      const value = result[up];
      if (typeof x !== "number" || typeof value !== "number") return null;
      const y = up === "pValue" ? -Math.log10(value) : value;
      return [
        (left + ((x - xLow) / (xHigh - xLow)) * (right - left)) / width,
        (bottom + ((y - yLow) / (yHigh - yLow)) * (top - bottom)) / height,
      ];
    },

    /** The API's filter for a rectangle. @param {number[]} xs @param {number[]} ys */
    rangesOf(xs, ys) {
      const ordered = (/** @type {number[]} */ ends) => ends.toSorted((a, b) => a - b).join(":");
      const heights = ys.map((share) => yLow + ((share * height - bottom) / (top - bottom)) * (yHigh - yLow));
      return [
        `${across}:${ordered(xs.map((share) => xLow + ((share * width - left) / (right - left)) * (xHigh - xLow)))}`,
        `${up}:${ordered(up === "pValue" ? heights.map((y) => 10 ** -y) : heights)}`,
      ];
    },
  };
}

/**
 * The volcano plot. Pointing at a dot names it, and a click opens it.
 * @param {Source} source @param {number} features @param {(result: Result | null) => void} onPoint
 * @returns {[HTMLElement, (result: Result | null) => void]} The plot, and what rings a result in it.
 */
export function volcano(source, features, onPoint) {
  const name = h("span");
  const ring = h("span", { className: "ring", hidden: true }, name);
  /** @type {ReturnType<typeof axesOf> | undefined} */
  let axes;

  /** @param {Result | null} result */
  function mark(result) {
    const at = result && axes?.placeOf(result);
    ring.hidden = !at;
    if (!result || !at) return;
    ring.style.left = `${100 * at[0]}%`;
    ring.style.top = `${100 * at[1]}%`;
    ring.classList.toggle("flipped", at[0] > 0.5);
    name.textContent = featureName(result);
  }

  /** @param {HTMLElement} frame @param {MouseEvent} event */
  async function nearest(frame, { clientX, clientY }) {
    const { left, top, width, height } = frame.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    const distanceTo = (/** @type {Result} */ result) => {
      const [across, down] = axes?.placeOf(result) ?? [Infinity, Infinity];
      return Math.hypot(across * width - x, down * height - y);
    };

    for (const reach of reaches) {
      const range = axes?.rangesOf([(x - reach) / width, (x + reach) / width], [(y - reach) / height, (y + reach) / height]);
      /** @type {Page<Result>} */
      const { items } = await get(`${source.path}/results?${query({ range, limit: "500" })}`);
      if (items.length) return items.toSorted((a, b) => distanceTo(a) - distanceTo(b))[0];
    }
    return null;
  }

  /** @param {HTMLElement} frame @param {string} picture */
  function link(frame, picture) {
    axes = axesOf(picture);
    frame.append(ring);
    /** @type {MouseEvent | null} */
    let pointer = null;

    /** @param {Result | null} result */
    function point(result) {
      frame.style.cursor = result ? "pointer" : "";
      mark(result);
      onPoint(result);
    }

    const look = debounced(async () => {
      const at = pointer;
      const result = at && features <= mostToHover ? await nearest(frame, at).catch(() => null) : null;
      if (at && at === pointer) point(result);
    }, 40);
    frame.onmousemove = (event) => {
      pointer = event;
      look();
    };
    frame.onmouseleave = () => point((pointer = null));
    frame.onclick = async (event) => {
      const result = await nearest(frame, event).catch(() => null);
      if (result && frame.isConnected) go(`${source.path}/features/${result.index}`);
    };
  }

  return [plot(source, "volcano", "Each dot is a feature. Point at a dot or a row to find it in the other.", {}, link), mark];
}
