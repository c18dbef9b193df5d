// The figures, how the design stands against its limits, and the notes and tables.

import { reveal } from "./controls.js";
import { byId, html, listItems, refill, setText, table } from "./dom.js";
import { on, send } from "./link.js";

const HEADLINE_FIGURES = 4;
const figureCells = new Map();

function buildFigure([name, title]) {
  const cells = { value: html("b"), likely: html("small") };
  figureCells.set(name, cells);
  return html("div", { "data-key": name }, html("dt", { title }, title), html("dd", {}, cells.value, cells.likely));
}

function showNumbers({ figures }) {
  const names = figures.map(({ name, title }) => [name, title]);
  refill(byId("figures"), names, () => names.slice(0, HEADLINE_FIGURES).map(buildFigure));
  refill(byId("more-figures"), names, () => names.slice(HEADLINE_FIGURES).map(buildFigure));
  byId("more").hidden = figures.length <= HEADLINE_FIGURES;
  for (const { likely } of figureCells.values()) setText(likely, ""); // Until the new ranges arrive.
  for (const { name, text } of figures) setText(figureCells.get(name).value, text);
}

on("ranges", ({ ranges }) => {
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
  const list = html("ul", {}, findings.map(finding));
  return [
    html("h2", {}, title),
    text && html("p", {}, text),
    checks && html("p", { class: "checks" }, checks),
    findings.length && (lead ? html("details", {}, html("summary", {}, lead), list) : list),
  ];
}

function showVerdict(verdict) {
  byId("verdict").dataset.state = verdict.state;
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
const answer = byId("advice"),
  tables = byId("tables");
let waiting;
function askForTables(pause) {
  clearTimeout(waiting);
  for (const card of [answer, tables]) card.classList.add("stale");
  if (tables.open || !answer.hidden) waiting = setTimeout(() => send("tables"), pause);
}
tables.addEventListener("toggle", () => askForTables(0));

on("layout", ({ tablesLead }) => {
  if (tablesLead && answer.hidden) answer.replaceChildren(html("p", { class: "note" }, "Working out the tables…"));
  answer.hidden = !tablesLead;
});

on("figures", (figures) => {
  showNumbers(figures);
  showVerdict(figures.verdict);
  askForTables(300);
});

const titledTable = ({ title, header, rows, numeric, note }, index, all) => [
  html("h3", {}, title),
  html("div", { class: "scroll" }, table(header, rows, numeric)),
  html("p", { class: "note" }, note !== all[index + 1]?.note && note),
];

on("tables", ({ advice, leading, notes, tables: found }) => {
  for (const card of [answer, tables]) card.classList.remove("stale");
  answer.replaceChildren(
    ...advice.map((text) => html("p", { class: "headline" }, text)),
    ...leading.flatMap(titledTable),
  );
  const said =
    notes.length || found.length
      ? html("ul", {}, listItems(notes))
      : html("p", { class: "note" }, "This design has none.");
  tables.lastElementChild.replaceChildren(...found.flatMap(titledTable), said);
});
