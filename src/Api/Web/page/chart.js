import { fill, h } from "./dom.js";
import { number } from "./format.js";

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...Child} children */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  return fill(element, ...children);
}

/**
 * A small line chart with a band, for the second stage.
 * @param {string} caption @param {string} across
 * @param {{x: number, y: number, low?: number, high?: number}[]} points
 * @param {{x?: number, y?: number}} guide Where to draw a dashed line.
 */
export function lineChart(caption, across, points, guide) {
  const [left, right, top, bottom] = [52, 340, 10, 170];
  const [xs, ys] = [
    points.map(({ x }) => x),
    [...points.flatMap(({ y, low = y, high = y }) => [low, high]), ...(guide.y === undefined ? [] : [guide.y])],
  ];
  const [x0, x1, y0, y1] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];

  /** @param {number} x @param {number} y */
  const at = (x, y) => `${left + ((x - x0) / (x1 - x0 || 1)) * (right - left)},${bottom - ((y - y0) / (y1 - y0 || 1)) * (bottom - top)}`;

  /** @param {number} x @param {number} y @param {string} anchor @param {string} words */
  const text = (x, y, anchor, words) => svg("text", { x, y, "text-anchor": anchor }, words);
  const band = [...points.map(({ x, y, low = y }) => at(x, low)), ...points.map(({ x, y, high = y }) => at(x, high)).reverse()];
  return h(
    "figure",
    {},
    h("figcaption", {}, caption),
    svg(
      "svg",
      { class: "chart", viewBox: "0 0 350 192", role: "img", "aria-label": caption },
      svg("polygon", { class: "band", points: band.join(" ") }),
      svg("polyline", {
        class: "guide",
        points: guide.x === undefined ? `${at(x0, guide.y ?? 0)} ${at(x1, guide.y ?? 0)}` : `${at(guide.x, y0)} ${at(guide.x, y1)}`,
      }),
      svg("polyline", { class: "curve", points: points.map(({ x, y }) => at(x, y)).join(" ") }),
      svg("polyline", { class: "axis", points: `${left},${top} ${left},${bottom} ${right},${bottom}` }),
      text(left - 5, top + 5, "end", number(y1)),
      text(left - 5, bottom, "end", number(y0)),
      text(left, bottom + 16, "start", number(x0)),
      text((left + right) / 2, bottom + 16, "middle", across),
      text(right, bottom + 16, "end", number(x1)),
    ),
  );
}
