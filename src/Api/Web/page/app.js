import { get, Refusal } from "./api.js";
import { batch } from "./batch.js";
import { batchChanges, changes } from "./changes.js";
import { combination, combinations, combinedFeature } from "./combinations.js";
import { dataset } from "./dataset.js";
import { button, errorBox, fill, heading, link, note } from "./dom.js";
import { enrichment, setMembers } from "./enrichment.js";
import { feature } from "./feature.js";
import { home } from "./home.js";
import { refinement } from "./refinement.js";
import { schedule, schedules } from "./schedules.js";
import { screening } from "./screening.js";
import { session } from "./session.js";
import { collections } from "./sets.js";
import { finishSignIn, signOut, waysIn, workspaceChoice } from "./signin.js";
import { showInterrupted } from "./uploads.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const account = /** @type {HTMLElement} */ (document.querySelector("#account"));

/** @type {[RegExp, View][]} */
const routes = [
  [/^\/$/, home],
  [/^\/key$/, async () => [heading("Key", "A key opens one workspace. It is kept until this tab is closed."), ...(await waysIn("/"))]],
  [/^\/datasets\/([\w-]+)$/, dataset],
  [/^\/screenings\/([\w-]+)$/, screening],
  [/^\/screenings\/([\w-]+)\/features\/(\d+)$/, feature],
  [/^\/screenings\/([\w-]+)\/changes$/, changes],
  [/^\/refinements\/([\w-]+)$/, refinement],
  [/^\/batches\/([\w-]+)$/, batch],
  [/^\/batches\/([\w-]+)\/changes$/, batchChanges],
  [/^\/sets$/, collections],
  [/^\/enrichments\/([\w-]+)$/, enrichment],
  [/^\/enrichments\/([\w-]+)\/sets\/(.+)$/, setMembers],
  [/^\/combinations$/, combinations],
  [/^\/combinations\/([\w-]+)$/, combination],
  [/^\/combinations\/([\w-]+)\/features\/(.+)$/, combinedFeature],
  [/^\/schedules$/, schedules],
  [/^\/schedules\/([\w-]+)$/, schedule],
];

let visit = new AbortController();

/** @param {Child[]} children */
function show(children) {
  fill(main, ...children).focus({ preventScroll: true });
  document.title = `${main.querySelector("h1")?.textContent ?? "Error"} · RobustScreening`;
  scrollTo(0, 0);
}

/** @param {AbortSignal} signal */
async function build(signal) {
  const [path, options] = (location.hash.slice(1) || "/").split("?");
  const [pattern, view] = routes.find(([candidate]) => candidate.test(path)) ?? [];
  if (!pattern || !view) throw new Error("There is no such page.");
  return view(pattern.exec(path)?.slice(1).map(decodeURIComponent) ?? [], new URLSearchParams(options), signal);
}

async function route() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const children = await build(signal).catch((error) => [
    errorBox(
      error instanceof Refusal && error.status === 404 ? "This is not here. It was deleted, or belongs to another workspace." : error,
    ),
    note(link("/", "Back to the data")),
  ]);
  if (!signal.aborted) show(children);
}

async function showAccount() {
  if (location.hash === "#/key" && !session()) return;
  const workspace = await /** @type {Promise<{name: string}>} */ (get("/workspace")).catch(() => null);
  fill(account, link("/key", workspace ? `Workspace: ${workspace.name}` : "Key"), session() && button("Sign out", signOut, "plain"));
}

addEventListener("hashchange", route);
addEventListener("sessionchange", showAccount);
addEventListener("keyneeded", async (event) => {
  // Several requests are refused at once, and a second form would wipe what was typed into the first.
  if (visit.signal.aborted) return;
  visit.abort();
  const refusal = /** @type {CustomEvent<Refusal>} */ (event).detail;
  const then = location.hash.slice(1) || "/";
  if (refusal.remedies.length) return show(workspaceChoice(refusal.remedies, then));
  const cause = refusal.code === "key-required" ? "That key is wrong, or was revoked." : refusal;
  show([heading("This service needs a key or a sign-in"), session() && errorBox(cause), ...(await waysIn(then))]);
});

finishSignIn().then(
  () => Promise.all([route(), showAccount(), showInterrupted()]),
  async (error) => show([errorBox(error), ...(await waysIn("/"))]),
);
