// Each limit with the room that is left to it, and the form that adds one.

import { byId, html, icon, refill, setText } from "./dom.js";
import { accept, ask, problemLine, textField } from "./fields.js";
import { on, send } from "./link.js";

const STATES = { met: "Met", binding: "At its limit", missed: "Off its best", broken: "Broken" };
const ENDS = { min: "at least", max: "at most" };
const limits = new Map(),
  form = byId("add-limit");
let units = {},
  adding = "";

function buildLimit(spec) {
  const line = problemLine(),
    row = {
      value: html("b"),
      unit: html("span", { class: "unit" }),
      bar: html("i"),
      mark: html("span", { class: "mark", role: "img" }),
      fields: {},
    };
  const ends = Object.entries(ENDS)
    .filter(([end]) => spec[end] !== "")
    .map(([end, words]) => {
      row.fields[end] = textField(`${spec.name}.${end}`, line, { "aria-label": `${spec.title}: ${words}` });
      return html("span", { class: "bound" }, words, row.fields[end]);
    });
  const remove = html(
    "button",
    { class: "remove", "aria-label": `Remove your limit on ${spec.title}`, title: "Remove your limit" },
    icon("close"),
  );
  remove.addEventListener("click", () => spec.yours.forEach((key) => send("set", { key, text: "" })));
  row.element = html(
    "div",
    { class: "limit", "data-key": spec.name },
    row.mark,
    html("p", {}, spec.title, spec.yours.length > 0 && remove),
    html(
      "div",
      { class: "numbers" },
      html("span", {}, row.value, row.unit),
      html("span", { class: "room" }, row.bar),
      ends,
    ),
    line,
  );
  limits.set(spec.name, row);
  return row.element;
}

function offerFigures(figures) {
  units = Object.fromEntries(figures.map(({ name, unit }) => [name, unit]));
  const options = (wanted) =>
    figures.filter(({ group }) => group === wanted).map(({ name, title }) => html("option", { value: name }, title));
  refill(form.elements.figure, Object.keys(units), () => [
    html("option", { value: "" }, "Add a limit on…"),
    ...[...new Set(figures.map(({ group }) => group))].map((label) => html("optgroup", { label }, options(label))),
  ]);
  showUnit();
}

function showUnit() {
  form.classList.toggle("unused", !form.elements.figure.value);
  setText(form.querySelector(".unit"), units[form.elements.figure.value] ?? "");
}

on("layout", ({ limits: specs, limitable }) => {
  const shapes = specs.map(({ name, min, max, yours }) => [name, min === "", max === "", yours]);
  refill(byId("limits"), shapes, () => {
    limits.clear();
    return specs.toSorted((a, b) => (b.yours.length > 0) - (a.yours.length > 0)).map(buildLimit);
  });
  for (const spec of specs) {
    const { fields, unit } = limits.get(spec.name);
    for (const [end, field] of Object.entries(fields)) accept(field, spec[end]);
    setText(unit, spec.unit);
  }
  offerFigures(limitable);
});

function showLimits({ limits: states }) {
  for (const [name, { text, room, state }] of Object.entries(states)) {
    const row = limits.get(name);
    if (!row) continue;
    setText(row.value, text);
    row.element.dataset.state = state;
    row.mark.ariaLabel = row.mark.title = STATES[state];
    row.bar.style.transform = `scaleX(${Math.max(Math.min(Math.abs(room), 1), 0.05)})`;
  }
  const all = Object.values(states),
    met = all.filter(({ state }) => ["met", "binding"].includes(state));
  setText(byId("limit-section").querySelector("small"), all.length ? `${met.length} of ${all.length} met` : "none");
}
on("trial", showLimits);
on("figures", (figures) => {
  showLimits(figures);
  if (figures.request !== adding) return;
  form.reset();
  showUnit();
});

form.elements.figure.addEventListener("change", showUnit);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const { figure, end, value } = form.elements,
    line = form.querySelector(".problem");
  if (!value.value.trim()) return setText(line, "Type the limit's value.");
  adding = ask(line, value, "set", { key: `${figure.value}.${end.value}`, text: value.value });
});
