import { Refusal } from "./api.js";
import { box, button, errorBox, fill, go, h, link, note } from "./dom.js";
import { bytes, plural, versioned } from "./format.js";
import { keepSources } from "./sources.js";
import { discard, transfer, unfinished } from "./transfer.js";

// Uploads stand above every view, each in a row of its own, so that they go on while the user does.
const tray = /** @type {HTMLElement} */ (document.querySelector("#uploads"));

/** Counts what the user does, so that an upload that ends can tell whether it is still being waited for. */
let doings = 0;
["hashchange", "input", "drop"].forEach((type) => addEventListener(type, () => doings++));

/** @param {Sending} sending */
const titleOf = ({ parts }) =>
  parts.length > 3 ? `${plural(parts.length, "file")}, such as ${parts[0].path}` : parts.map(({ path }) => path).join(", ");

/** @param {Sending} sending @param {() => void} [edit] Puts the files back into the form. */
export async function startUpload(sending, edit) {
  const begunAt = ++doings;
  const stop = new AbortController();
  const bar = h("progress", { max: 1, value: 0, ariaLabel: "Upload" });
  const state = h("p", { className: "soft", role: "status" });
  const title = h("strong", {}, titleOf(sending));
  const cancel = button("Cancel the upload", () => stop.abort());
  const row = box("panel stack", box("row", title, state, cancel), bar);
  tray
    .querySelectorAll(".interrupted")
    .forEach((old) => sending.parts.some(({ path }) => path === old.getAttribute("title")) && old.remove());
  tray.append(row);
  cancel.focus();

  /** @param {string} name @param {() => unknown} work */
  const ending = (name, work, className = "") =>
    button(
      name,
      () => {
        row.remove();
        work();
      },
      className,
    );

  try {
    const dataset = await transfer(sending, stop.signal, (share, trouble) => {
      bar.value = share;
      state.textContent = trouble ?? (share < 1 ? `Sending: ${Math.round(100 * share)}%` : "Reading the files…");
    });
    await keepSources(dataset.id, sending.parts);
    const opening = Object.assign(link(`/datasets/${dataset.id}`, versioned(dataset)), { onclick: () => row.remove() });
    fill(
      row,
      box(
        "row",
        h("p", { role: "status" }, opening, " is ready."),
        ending("Dismiss", () => {}),
      ),
    );
    if (doings === begunAt) {
      row.remove();
      go(`/datasets/${dataset.id}`);
    }
  } catch (error) {
    const giveUp = () => discard(sending.parts);
    if (stop.signal.aborted) {
      row.remove();
      return giveUp();
    }

    const remedies = (error instanceof Refusal ? error.remedies : []).map(({ description, options }) =>
      ending(description, () => startUpload({ ...sending, options: { ...sending.options, ...options } }, edit), "remedy"),
    );
    const again = error instanceof Refusal && error.status !== 422 && ending("Try again", () => startUpload(sending, edit));
    fill(
      row,
      title,
      errorBox(error),
      ...remedies,
      box("row", again, edit && ending("Change the files or options", edit), ending("Dismiss", giveUp)),
    );
    if (doings === begunAt) row.querySelector("button")?.focus();
  }
}

/** A page cannot keep a large file over a reload, but the service keeps what it got of it. */
export function showInterrupted() {
  for (const upload of unfinished()) {
    const drop = button("Discard it", async () => {
      await upload.discard();
      row.remove();
    });
    const row = box(
      "panel row interrupted",
      note(
        `The upload of ${upload.path} (${bytes(upload.size)}) was interrupted. Upload the same files again, and it goes on where it stopped.`,
      ),
      drop,
    );
    row.title = upload.path;
    tray.append(row);
  }
}
