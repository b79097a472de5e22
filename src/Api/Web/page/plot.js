import { download, query, send } from "./api.js";
import { box, button, h, slot } from "./dom.js";

/** The least and the most, for the plots that need more than others. @type {Record<string, number[]>} */
const widths = {
  heatmap: [460, 760],
  markers: [420, 1100],
  scatter: [640, 1100],
  sets: [480, 900],
  members: [640, 1100],
  manhattan: [480, 1200],
  forest: [700, 1100],
};

/**
 * A plot of the service, drawn for the room that it has, so that its text keeps its size on any screen.
 * @param {Source} source @param {string} kind @param {string} caption @param {Options} [options]
 * @param {(frame: HTMLElement, source: string) => void} [onDrawn] Gets the image's frame, and the text of its SVG.
 */
export function plot({ path, stem }, kind, caption, options = {}, onDrawn) {
  const [element, show] = slot();

  /** @param {number} room */
  async function draw(room) {
    const [least, most] = widths[kind] ?? [320, 760];
    const width = `${Math.round(Math.min(Math.max(room, least), most))}`;
    const picture = await (await send(`${path}/plots/${kind}.svg?${query({ ...options, width })}`)).blob();
    const image = h("img", { src: URL.createObjectURL(picture), alt: caption, onload: () => URL.revokeObjectURL(image.src) });
    const frame = box("frame", image);
    onDrawn?.(frame, await picture.text());
    const saving = ["svg", "png"].map((format) =>
      button(format.toUpperCase(), () => download(`${path}/plots/${kind}.${format}?${query(options)}`, `${stem} ${kind}`, format)),
    );
    return [h("figure", {}, frame, h("figcaption", {}, h("span", {}, caption), ...saving))];
  }

  // It has a width only once it is in view, so a plot in a closed part of the page costs nothing.
  const observer = new ResizeObserver(() => {
    if (element.clientWidth === 0) return;
    observer.disconnect();
    show(() => draw(element.clientWidth));
  });
  observer.observe(element);
  return element;
}
