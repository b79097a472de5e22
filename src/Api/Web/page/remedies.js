import { box, button } from "./dom.js";
import { sourcesOf } from "./sources.js";
import { openUploadForm } from "./upload.js";
import { startUpload } from "./uploads.js";

/** Reads a dataset's files again as its next version; or, where they are no longer at hand, asks for them. @param {Dataset} data @param {Options} changes */
async function readAgain(data, changes) {
  const options = { ...data.options, ...changes, name: data.name };
  const parts = await sourcesOf(data.id);
  const edit = () => openUploadForm({ options, isVersion: true });
  if (parts) startUpload({ parts, options }, edit);
  else edit();
}

/** @param {Dataset} data @param {Remedy[] | null | undefined} remedies */
export const remediesFor = (data, remedies) =>
  !!remedies?.length &&
  box("stack", ...remedies.map(({ description, options }) => button(description, () => readAgain(data, options), "remedy")));
