/**
 * Makes an element. Strings become text nodes, never markup: that is what keeps users' names harmless.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<NoInfer<HTMLElementTagNameMap[K]>>} [properties]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function h(tag, properties, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

/** @template {Element} T @param {T} element @param {...Child} children */
export function fill(element, ...children) {
  element.replaceChildren(
    ...children.filter((child) => child || child === 0).map((child) => (child instanceof Node ? child : String(child))),
  );
  return element;
}

/** @param {string} className @param {...Child} children */
export const box = (className, ...children) => h("div", { className }, ...children);

/** @param {string} title @param {...Child} children */
export const section = (title, ...children) => h("section", {}, h("h2", {}, title), ...children);

/** @param {...Child} children */
export const note = (...children) => h("p", { className: "soft" }, ...children);

/** @param {string} path @param {...Child} children */
export const link = (path, ...children) => h("a", { href: `#${path}` }, ...children);

/** @param {string} title @param {...Child} below */
export const heading = (title, ...below) => box("heading", h("h1", {}, title), note(...below));

/** @param {string} name @param {HTMLElement} control @param {string} [hint] */
export const field = (name, control, hint) => h("label", {}, name, control, hint && h("small", {}, hint));

/** @param {string} name @param {HTMLInputElement} control */
export const check = (name, control) => h("label", { className: "check" }, control, name);

/** @param {Choice[]} choices */
export const select = (choices) => h("select", {}, ...choices.map(([value, name]) => h("option", { value }, name)));

/** @param {[string, Child][]} facts Those without a value are left out. */
export const factList = (facts) =>
  h("dl", {}, ...facts.filter(([, value]) => value || value === 0).flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));

/** @param {string} title @param {...Child} children */
export const details = (title, ...children) => h("details", {}, h("summary", {}, title), ...children);

/** @param {string} title @param {...Child} children */
export const fieldset = (title, ...children) => h("fieldset", {}, h("legend", {}, title), ...children);

/** @param {HTMLInputElement} input */
export const numberIn = (input) => (input.value ? input.valueAsNumber : null);

/** @param {unknown} error */
export const errorBox = (error) => h("p", { className: "error", role: "alert" }, error instanceof Error ? error.message : String(error));

/**
 * @template T
 * @param {T[]} rows
 * @param {TableColumn<T>[]} columns
 * @param {string} whenEmpty
 */
export function table(rows, columns, whenEmpty) {
  if (rows.length === 0) return note(whenEmpty);
  const head = h("tr", {}, ...columns.map(([name, , className = ""]) => h("th", { className, scope: "col" }, name)));
  const body = rows.map((row) => h("tr", {}, ...columns.map(([, cell, className = ""]) => h("td", { className }, cell(row)))));
  const whole = h("table", {}, h("thead", {}, head), h("tbody", {}, ...body));
  return h("div", { className: "scroll", tabIndex: 0 }, whole);
}

/**
 * Runs a control's work once at a time, and shows its error right below the row that the control is in.
 * @param {HTMLElement} control
 * @param {() => unknown} work
 */
export async function attempt(control, work) {
  const place = control.closest(".row, figcaption") ?? control;
  if (control.ariaDisabled === "true") return;
  if (place.nextElementSibling?.matches(".error")) place.nextElementSibling.remove();
  control.ariaDisabled = "true";
  try {
    await work();
  } catch (error) {
    place.after(errorBox(error));
  } finally {
    control.ariaDisabled = null;
  }
}

/** @param {string} name @param {() => unknown} work */
export function button(name, work, className = "") {
  const control = h("button", { type: "button", className, onclick: () => attempt(control, work) }, name);
  return control;
}

/** @param {string} action @param {() => unknown} work @param {Child[]} fields @param {...Child} beside */
export function form(action, work, fields, ...beside) {
  const submit = h("button", { className: "primary" }, action);
  const element = h("form", {}, ...fields, box("row", submit, ...beside));

  // A browser cannot point at a field that is folded away, and would do nothing.
  element.addEventListener("invalid", ({ target }) => /** @type {Element} */ (target).closest("details")?.setAttribute("open", ""), true);
  element.onsubmit = (event) => {
    event.preventDefault();
    attempt(submit, work);
  };
  return element;
}

/**
 * A part of the page that loads by itself and shows its own error. Only its latest load counts.
 * @returns {[HTMLElement, (load: () => Promise<Child[]>) => Promise<void>]}
 */
export function slot() {
  const element = box("stack", note("Loading…"));
  let latest = 0;
  return [
    element,
    async (load) => {
      const turn = ++latest;
      const children = await load().catch((error) => [errorBox(error)]);
      if (turn === latest) fill(element, ...children);
    },
  ];
}

/** @param {() => Promise<Child[]>} load */
export function loaded(load) {
  const [element, show] = slot();
  show(load);
  return element;
}

/** @param {() => unknown} work Runs when typing pauses. */
export function debounced(work, pause = 150) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, pause);
  };
}

/** @param {string} path */
export function go(path) {
  if (location.hash === `#${path}`) dispatchEvent(new HashChangeEvent("hashchange"));
  location.hash = path;
}
