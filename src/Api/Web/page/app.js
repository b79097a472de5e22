import { key } from "./api.js";
import { changes } from "./changes.js";
import { dataset } from "./dataset.js";
import { errorBox, field, fill, form, go, h, heading, link, note, section } from "./dom.js";
import { feature } from "./feature.js";
import { home } from "./home.js";
import { refinement } from "./refinement.js";
import { schedule, schedules } from "./schedules.js";
import { screening } from "./screening.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));

/** @param {string} then Where to go with the key. */
function keyForm(then) {
  const input = h("input", { type: "password", autocomplete: "off", value: key.get() ?? "", pattern: "\\s*[!-~]*\\s*" });
  const hint = "Whoever runs the service makes one with: robust-screening keys create --workspace NAME";
  return section(
    "Your key",
    form("Use this key", () => (key.set(input.value.trim()), go(then)), [field("API key", input, hint)]),
  );
}

/** @type {[RegExp, View][]} */
const routes = [
  [/^\/$/, home],
  [/^\/key$/, async () => [heading("Key", "A key opens one workspace. It is kept until this tab is closed."), keyForm("/")]],
  [/^\/datasets\/([\w-]+)$/, dataset],
  [/^\/screenings\/([\w-]+)$/, screening],
  [/^\/screenings\/([\w-]+)\/features\/(\d+)$/, feature],
  [/^\/screenings\/([\w-]+)\/changes$/, changes],
  [/^\/refinements\/([\w-]+)$/, refinement],
  [/^\/schedules$/, schedules],
  [/^\/schedules\/([\w-]+)$/, schedule],
];

let visit = new AbortController();

/** @param {import("./dom.js").Child[]} children */
function show(children) {
  fill(main, ...children).focus({ preventScroll: true });
  document.title = `${main.querySelector("h1")?.textContent ?? "Error"} · RobustScreening`;
  scrollTo(0, 0);
}

async function route() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const [path, options] = (location.hash.slice(1) || "/").split("?");
  const [pattern, view] = routes.find(([candidate]) => candidate.test(path)) ?? [
    /^/,
    () => Promise.reject(new Error("There is no such page.")),
  ];
  const children = await view(pattern.exec(path)?.slice(1) ?? [], new URLSearchParams(options), signal).catch((error) => [
    errorBox(error),
    note(link("/", "Back to the data")),
  ]);
  if (!signal.aborted) show(children);
}

addEventListener("hashchange", route);
addEventListener("keyneeded", () => {
  visit.abort();
  show([
    heading("This service needs a key"),
    key.get() && errorBox("That key is wrong, or was revoked."),
    keyForm(location.hash.slice(1) || "/"),
  ]);
});
route();
