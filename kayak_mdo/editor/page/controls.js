// The column of sliders, built from the server's description of the case's variables.

import { byId, html, icon, refill, setText } from "./dom.js";
import { accept, ask, isWaiting, problemLine, textField } from "./fields.js";
import { keyGesture, newGesture, on, send } from "./link.js";

const rows = new Map();
const opened = new Map();

function slider(spec, line) {
  const range = html("input", { type: "range", "aria-label": spec.title, "aria-describedby": line.id });
  range.addEventListener("pointerdown", () => {
    range.held = newGesture();
  });
  for (const end of ["pointerup", "pointercancel", "blur"]) {
    range.addEventListener(end, () => {
      range.held = null;
      if (!isWaiting(line)) place(range, range.accepted);
    });
  }
  range.addEventListener("input", () => {
    paint(range);
    ask(line, range, "set", { key: spec.key, text: range.value, gesture: range.held || keyGesture(range) });
  });
  return range;
}

function paint(range) {
  range.style.setProperty("--filled", `${(100 * (range.value - range.min)) / (range.max - range.min)}%`);
}

/** A typed value may lie past an end. The slider grows to hold it, so that the next nudge starts from there. */
function place(range, value) {
  const step = Number(range.step),
    onStep = (round) => Number((round(value / step) * step).toPrecision(10));
  if (value < range.min - step) range.min = onStep(Math.floor);
  if (value > Number(range.max) + step) range.max = onStep(Math.ceil);
  for (const end of range.parentElement.querySelectorAll("span.end"))
    setText(end, end === range.previousSibling ? range.min : range.max);
  range.value = value;
  paint(range);
}

function buildRow(spec) {
  const line = problemLine(),
    id = `field-${rows.size}`,
    row = { line, unit: html("span", { class: "unit" }) };
  if (spec.kind === "choice") {
    row.field = html(
      "select",
      { id },
      spec.words.map((word) => html("option", { value: word }, word || "not stated")),
    );
    row.field.addEventListener("change", () => ask(line, row.field, "set", { key: spec.key, text: row.field.value }));
  } else if (spec.kind !== "array") {
    row.field = textField(spec.key, line, { id, class: "value", title: "Type a number, in any unit" });
  }
  const resetKey = spec.kind === "array" ? spec.name : spec.key;
  row.reset = html(
    "button",
    { class: "reset", "aria-label": `Reset ${spec.title}`, title: "Back to the case's own value" },
    icon("undo"),
  );
  row.reset.addEventListener("click", () => ask(line, null, "set", { key: resetKey, text: "" }));
  if (spec.lockable) {
    row.lock = html(
      "button",
      { class: "lock", "aria-label": `Lock ${spec.title}`, title: "Lock it, so that the optimiser leaves it alone" },
      icon("free"),
      icon("locked"),
    );
    row.lock.addEventListener("click", () => send("lock", { key: spec.key, on: row.lock.ariaPressed !== "true" }));
  }
  let track = null;
  if (spec.kind === "slider") {
    row.range = slider(spec, line);
    row.ends = ["min", "max"].map((end) => {
      const words = `${end === "min" ? "Least" : "Greatest"} value for the optimiser`;
      if (!spec.bounds) return html("span", { class: "end", "aria-hidden": "true" });
      return textField(`${spec.key}.${end}`, line, {
        class: "end",
        "aria-label": `${words}: ${spec.title}`,
        title: words,
      });
    });
    track = html("div", { class: "track" }, row.ends[0], row.range, row.ends[1]);
  }
  const hint = spec.kind === "array" ? "Drag the dots on the lines to change these." : spec.hint;
  const head = html(
    "div",
    { class: "head" },
    html("label", { for: row.field && id }, spec.title),
    row.reset,
    row.field,
    row.unit,
    row.lock ?? html("span", { class: "lock" }),
  );
  row.element = html(
    "div",
    { class: "control", "data-key": spec.key },
    head,
    hint && html("p", { class: "note" }, hint),
    track,
    line,
  );
  rows.set(spec.key, row);
  return row.element;
}

function fold(name, open, count, members) {
  const summary = html("summary", { onclick: () => opened.set(name, !group.open) }, name, html("small", {}, count));
  const group = html("details", { open: opened.get(name) ?? open }, summary, members);
  group.usual = () => opened.get(name) ?? open;
  return group;
}

/** The person's own groups stand open. The rest of the model is folded away beneath them. */
function buildGroups(specs) {
  rows.clear();
  const groups = (folded) => {
    const chosen = specs.filter((spec) => spec.folded === folded);
    return [...new Set(chosen.map(({ group }) => group))].map((name) => {
      const members = chosen.filter(({ group }) => group === name).map(buildRow);
      return fold(name, !folded, folded && members.length, members);
    });
  };
  const [open, rest] = [groups(false), groups(true)];
  return [...open, rest.length && fold("The model's variables", false, specs.filter((one) => one.folded).length, rest)];
}

on("layout", ({ controls }) => {
  // A row that is being dragged must survive, so rows are built again only when the list itself changes.
  const shapes = controls.map((one) => [one.key, one.title, one.group, one.words, one.lockable, Boolean(one.bounds)]);
  const focused = document.activeElement,
    key = focused.closest(".control")?.dataset.key;
  refill(byId("controls"), shapes, () => buildGroups(controls));
  if (key && !focused.isConnected) rows.get(key)?.[focused.type === "range" ? "range" : "field"]?.focus();
  for (const spec of controls) {
    const row = Object.assign(rows.get(spec.key), { spec });
    setText(row.unit, spec.unit ?? "");
    if (spec.text !== undefined) accept(row.field, spec.text);
    if (!row.range || row.range.held) continue;
    Object.assign(row.range, { min: spec.min, max: spec.max, step: spec.step });
    row.ends.forEach((end, side) =>
      spec.bounds ? accept(end, spec.bounds[side]) : setText(end, String([spec.min, spec.max][side])),
    );
    if (spec.text !== undefined) place(row.range, (row.range.accepted = Number(spec.text)));
  }
  if (byId("find").value) search();
});

function showValues({ values }) {
  for (const [key, [number, text]] of Object.entries(values)) {
    const { field, range, line, spec } = rows.get(key) ?? {};
    if (field) accept(field, text);
    if (!range) continue;
    range.accepted = number;
    range.setAttribute("aria-valuetext", `${text} ${spec.unit}`);
    if (!range.held && !isWaiting(line)) place(range, number);
  }
}

on("edge", ({ key, text }) => rows.has(key) && setText(rows.get(key).line, text));
on("trial", showValues);
on("figures", (figures) => {
  showValues(figures);
  for (const { element, lock, reset, spec } of rows.values()) {
    const locked = figures.locked.includes(spec.name);
    if (lock) lock.ariaPressed = locked;
    element.classList.toggle("locked", locked);
    reset.hidden = !figures.changed.includes(spec.name) || (spec.key !== spec.name && spec.kind !== "array");
  }
});

/** A control's value and unit, if it has a slider. */
export function valueOf(key) {
  const { spec, field } = rows.get(key) ?? {};
  return spec?.kind === "slider" ? { text: field.accepted, unit: spec.unit } : null;
}

/** Opens the group of a control or a limit, and puts the cursor in it. */
export function reveal(name) {
  const element =
    document.querySelector(`.limit[data-key="${CSS.escape(name)}"]`) ??
    [...rows.values()].find(({ spec }) => spec.name === name)?.element;
  if (!element) return;
  for (let fold = element; (fold = fold.parentElement.closest("details"));) fold.open = true;
  element.scrollIntoView({ block: "center" });
  element.querySelector("input, select")?.focus();
}

/** Shows the controls in which each typed word begins a word of the title, or one that means the same. */
function search() {
  const wanted = byId("find").value;
  for (const { element, spec } of rows.values()) element.hidden = !matches(wanted, spec);
  for (const group of byId("controls").querySelectorAll("details")) {
    group.hidden = !group.querySelector(".control:not([hidden])");
    group.open = Boolean(wanted.trim()) || group.usual();
  }
  const none = !byId("controls").querySelector(".control:not([hidden])");
  setText(byId("found"), none ? "No control has those words. To limit a figure, open “Limits”." : "");
}

function matches(wanted, { title, keywords }) {
  const words = (text) => text.toLowerCase().split(/[^\p{L}\d]+/u),
    known = words(`${title} ${keywords}`);
  return words(wanted).every((word) => known.some((one) => one.startsWith(word) || `${one}s` === word));
}
byId("find").addEventListener("input", search);
