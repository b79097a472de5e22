import { mayPass, query, Refusal, remove, send } from "./api.js";
import { recall, remember } from "./memory.js";
import { authorization } from "./session.js";

const leastResumable = 64 << 20;
const piece = 16 << 20;
const mostFailures = 8;
const tus = { "Tus-Resumable": "1.0.0" };

/** Their IDs must fit into one address. */
const mostResumableFiles = 100;

/** @typedef {(share: number, trouble?: string) => void} Report */

/** The resumable uploads of this tab, by their files. @returns {Record<string, {id: string, path: string, size: number}>} */
const begun = () => recall("uploads", {});

/** @param {Part} part */
const markOf = ({ path, file }) => `${path} ${file.size} ${file.lastModified}`;

/** They count against the workspace's bytes until they expire. @param {string} mark */
async function forget(mark) {
  const { [mark]: upload, ...others } = begun();
  remember("uploads", others);
  if (upload) await remove(`/uploads/${upload.id}`, tus).catch(() => {});
}

/** @param {Part[]} parts */
export const discard = (parts) => Promise.all(parts.map(markOf).map(forget));

export const unfinished = () => Object.entries(begun()).map(([mark, upload]) => ({ ...upload, discard: () => forget(mark) }));

/** To a request, a file that cannot be read looks like a lost connection. @param {Part[]} parts */
async function requireUnchanged(parts) {
  for (const { file, path } of parts) {
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => Promise.reject(new Error(`${path} was changed or moved after you chose it. Choose it again.`)));
  }
}

/** @template T @param {() => Promise<T>} work @param {Part[]} parts @param {AbortSignal} signal @param {() => void} onRetry */
async function persistently(work, parts, signal, onRetry) {
  for (let failures = 1; ; failures++) {
    try {
      signal.throwIfAborted();
      return await work();
    } catch (error) {
      const isPassing = mayPass(error) || (error instanceof Refusal && error.code === "wrong-offset");
      if (isPassing) await requireUnchanged(parts);
      if (!isPassing || failures === mostFailures) throw error;
      onRetry();
      await new Promise((resume) => {
        setTimeout(resume, 500 * failures);
        signal.onabort = resume;
      });
    }
  }
}

/**
 * Unlike fetch, XMLHttpRequest reports how much has been sent.
 * @param {URLSearchParams} options @param {FormData | null} body @param {string} key @param {AbortSignal} signal @param {Report} report
 * @returns {Promise<Dataset>}
 */
async function createDataset(options, body, key, signal, report) {
  const request = new XMLHttpRequest();
  request.open("POST", `v1/datasets?${options}`);
  Object.entries({ ...(await authorization()), "Idempotency-Key": key }).forEach(([name, value]) => request.setRequestHeader(name, value));
  request.upload.onprogress = (event) => report(event.loaded / event.total);
  await new Promise((resolve) => {
    request.onloadend = resolve;
    signal.onabort = () => request.abort();
    request.send(body);
  });
  signal.throwIfAborted();
  if (request.status !== 201) throw new Refusal(request.status, request.responseText);
  return JSON.parse(request.responseText);
}

/** The file's upload and how far it has come; a new one where there is none, or it has expired. @param {Part} part */
async function open(part) {
  const known = begun()[markOf(part)]?.id;
  const reply =
    known &&
    (await send(`/uploads/${known}`, { method: "HEAD", headers: tus }).catch((error) =>
      error.status === 404 ? null : Promise.reject(error),
    ));
  if (reply) return { id: known, offset: Number(reply.headers.get("Upload-Offset")) };

  const name = btoa(String.fromCharCode(...new TextEncoder().encode(part.path)));
  const created = await send("/uploads", {
    method: "POST",
    headers: { ...tus, "Upload-Length": `${part.file.size}`, "Upload-Metadata": `filename ${name}` },
  });
  const id = created.headers.get("Location")?.split("/").at(-1) ?? "";
  remember("uploads", { ...begun(), [markOf(part)]: { id, path: part.path, size: part.file.size } });
  return { id, offset: 0 };
}

/** Sends whatever the service lacks of a file. @param {Part} part @param {AbortSignal} signal @param {(bytes: number) => void} report */
async function sendRest(part, signal, report) {
  let { id, offset } = await open(part);
  while (offset < part.file.size) {
    report(offset);
    const headers = { ...tus, "Upload-Offset": `${offset}`, "Content-Type": "application/offset+octet-stream" };
    const reply = await send(`/uploads/${id}`, { method: "PATCH", headers, body: part.file.slice(offset, offset + piece), signal });
    offset = Number(reply.headers.get("Upload-Offset"));
  }
  return id;
}

/** @param {Sending} sending @param {AbortSignal} signal @param {Report} report */
export async function transfer({ parts, options }, signal, report) {
  const total = parts.reduce((sum, { file }) => sum + file.size, 0);
  const named = query(options);
  const isResumable = total >= leastResumable && parts.length <= mostResumableFiles;
  let share = 0;
  const tell = (/** @type {number} */ done) => report((share = done));
  const onRetry = () => report(share, "The connection was lost. Trying again…");

  // Until it is answered, the same sending has the same key, so a lost reply cannot make the dataset twice.
  const pending = `sending ${named} ${total} ${parts.length} ${markOf(parts[0])}`;
  const key = recall(pending, crypto.getRandomValues(new Uint32Array(4)).join("-"));
  remember(pending, key);

  const body = new FormData();
  let sent = 0;
  for (const part of parts) {
    if (isResumable) {
      const id = await persistently(() => sendRest(part, signal, (bytes) => tell((sent + bytes) / total)), [part], signal, onRetry);
      named.append(part.part === "file" ? "upload" : `${part.part}Upload`, id);
      sent += part.file.size;
    } else {
      body.append(part.part, part.file, part.path);
    }
  }

  tell(isResumable ? 1 : 0);
  const dataset = await persistently(() => createDataset(named, isResumable ? null : body, key, signal, tell), parts, signal, onRetry);
  remember(pending, null);
  await discard(parts);
  return dataset;
}
