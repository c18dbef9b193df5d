// The figures above the boat, the verdict, each limit, and the notes and tables.

import { reveal } from "./controls.js";
import { byId, html, listItems, refill, setText, table } from "./dom.js";
import { accept, problemLine, textField } from "./fields.js";
import { on, send } from "./link.js";

const HEADLINE_FIGURES = 5;
const STATES = { met: "Met", binding: "At its limit", broken: "Broken" };
const limits = new Map(),
  figureCells = new Map();

function buildLimit(spec) {
  const line = problemLine(),
    row = {
      value: html("b"),
      bar: html("i"),
      mark: html("span", { class: "mark", role: "img" }),
      fields: {},
      units: [],
    };
  const unit = () => row.units[row.units.push(html("span", { class: "unit" })) - 1];
  const ends = [
    ["min", "at least"],
    ["max", "at most"],
  ]
    .filter(([end]) => spec[end] !== "")
    .map(([end, words]) => {
      row.fields[end] = textField(`${spec.name}.${end}`, line, { "aria-label": `${spec.title}: ${words}` });
      return html("span", { class: "bound" }, words, row.fields[end]);
    });
  const numbers = html(
    "div",
    { class: "numbers" },
    html("span", {}, row.value, unit()),
    html("span", { class: "room" }, row.bar),
    ends,
  );
  row.element = html(
    "div",
    { class: "limit", "data-key": spec.name },
    row.mark,
    html("p", { title: spec.name }, spec.title),
    numbers,
    line,
  );
  limits.set(spec.name, row);
  return row.element;
}

on("layout", ({ limits: specs }) => {
  byId("limit-section").hidden = !specs.length;
  refill(
    byId("limits"),
    specs.map(({ name, min, max }) => [name, min === "", max === ""]),
    () => {
      limits.clear();
      return specs.map(buildLimit);
    },
  );
  for (const spec of specs) {
    const { fields, units } = limits.get(spec.name);
    for (const [end, field] of Object.entries(fields)) accept(field, spec[end]);
    for (const unit of units) setText(unit, spec.unit);
  }
});

function buildFigure([name, title]) {
  const cells = { value: html("b"), likely: html("small") };
  figureCells.set(name, cells);
  return html("div", { "data-key": name }, html("dt", { title }, title), html("dd", {}, cells.value, cells.likely));
}

function showNumbers({ figures, limits: states }) {
  const names = figures.map(({ name, title }) => [name, title]);
  refill(byId("figures"), names, () => names.slice(0, HEADLINE_FIGURES).map(buildFigure));
  refill(byId("more-figures"), names, () => names.slice(HEADLINE_FIGURES).map(buildFigure));
  byId("more").hidden = figures.length <= HEADLINE_FIGURES;
  byId("figures").classList.add("stale"); // Until the likely ranges catch up.
  for (const { name, text } of figures) setText(figureCells.get(name).value, text);
  for (const [name, { text, room, state }] of Object.entries(states)) {
    const row = limits.get(name);
    if (!row) continue;
    setText(row.value, text);
    row.element.dataset.state = state;
    row.mark.ariaLabel = row.mark.title = STATES[state];
    row.bar.style.transform = `scaleX(${Math.max(Math.min(Math.abs(room), 1), 0.05)})`;
  }
}

on("ranges", ({ ranges }) => {
  byId("figures").classList.remove("stale");
  for (const [name, { likely }] of figureCells) setText(likely, ranges[name] ?? "");
});

function buildVerdict({ title, text, checks, lead, findings }) {
  const finding = ({ name, subject, state, gain }) =>
    html(
      "li",
      {},
      html(
        "a",
        {
          href: "#",
          onclick: (event) => {
            event.preventDefault();
            reveal(name);
          },
        },
        subject,
      ),
      state && ` ${state}.`,
      gain && html("em", {}, gain),
    );
  return [
    html("h2", {}, title),
    text && html("p", {}, text),
    checks && html("p", { class: "checks" }, checks),
    lead && findings.length && html("h3", {}, lead),
    findings.length && html("ul", {}, findings.map(finding)),
  ];
}

function showVerdict(verdict) {
  byId("verdict").dataset.state = verdict.state;
  byId("verdict").dataset.level = verdict.level ?? "";
  refill(byId("verdict"), verdict, buildVerdict);
  const count = verdict.warnings.length;
  byId("cautions").hidden = !count;
  setText(byId("cautions").firstChild, `${count} caution${count === 1 ? "" : "s"}`);
  refill(byId("warnings"), verdict.warnings, listItems);
}

on("trial", (trial) => {
  showNumbers(trial);
  showVerdict({
    state: "working",
    title: "Optimising…",
    text: `Trying design ${trial.count}.`,
    findings: [],
    warnings: [],
  });
});

// Some tables run the model many times, so they are asked for only while they are in view and the design rests.
const answer = byId("answer"),
  tables = byId("tables");
let waiting;
function askForTables(pause) {
  clearTimeout(waiting);
  for (const card of [answer, tables]) card.classList.add("stale");
  if (tables.open || !answer.hidden) waiting = setTimeout(() => send("tables"), pause);
}
tables.addEventListener("toggle", () => askForTables(0));

on("layout", ({ tablesLead }) => {
  answer.hidden = !tablesLead;
});

on("figures", (figures) => {
  showNumbers(figures);
  showVerdict(figures.verdict);
  askForTables(500);
});

const titledTable = ({ title, header, rows, numeric, note }) => [
  html("h3", {}, title),
  html("div", { class: "scroll" }, table(header, rows, numeric)),
  html("p", { class: "note" }, note),
];

on("tables", ({ headline, leading, notes, tables: found }) => {
  for (const card of [answer, tables]) card.classList.remove("stale");
  answer.replaceChildren(html("p", { class: "headline" }, headline), ...leading.flatMap(titledTable));
  const said =
    notes.length || found.length
      ? html("ul", {}, listItems(notes))
      : html("p", { class: "note" }, "This design has none.");
  tables.lastElementChild.replaceChildren(...found.flatMap(titledTable), said);
});
