// Wires the page to the server: the header, the optimiser's button, the pictures and the pins.

import "./answer.js";
import "./figures.js";
import "./limits.js";
import "./start.js";
import { Boat } from "./draw/boat.js";
import { Charts } from "./draw/charts.js";
import { lines } from "./drafting.js";
import { PIN_COLOURS, byId, html, icon, pill, refill, setText, table } from "./dom.js";
import { download, showDownloadProblem } from "./downloads.js";
import { accept, showProblem } from "./fields.js";
import { on, send } from "./link.js";
import { showPersonProblem } from "./person.js";
import { showView, toast } from "./shell.js";

const UNIT_NAMES = { metric: "Metric, m/s", kmh: "Metric, km/h", us: "ft, lb, mph", nautical: "ft, lb, knots" };
const { body } = document,
  boat = new Boat(byId("boat")),
  charts = new Charts(byId("charts"));
let pins = [],
  focused = null;

on("open", () => send("hello", { units: navigator.language === "en-US" ? ["us"] : ["kmh"] }));
on("close", () => {
  byId("offline").hidden = false;
  byId("downloads").close();
  for (const part of document.querySelectorAll("header, main")) part.inert = true;
});

on("units", ({ systems, chosen }) => {
  refill(byId("units"), systems, () =>
    systems.map((name) => html("option", { value: name }, UNIT_NAMES[name] ?? name)),
  );
  byId("units").value = chosen;
});

on("ready", ({ open }) => {
  toast("");
  byId("back").hidden = !open;
  if (open) showView("editor");
});

on("problem", (problem) => {
  if (![showProblem, showPersonProblem, showDownloadProblem].some((show) => show(problem))) toast(problem.text, true);
});

on("busy", ({ doing, stoppable }) => {
  const optimising = doing === "Optimising";
  body.dataset.busy = doing;
  setText(byId("optimise"), optimising ? "Stop" : "Optimise");
  setText(byId("doing").children[1], `${doing || "Working"}…`);
  byId("stop").hidden = !stoppable;
  for (const part of document.querySelectorAll(
    "header, #goals, #control-list, #lines-card, #limit-section, #confirm, #comparison",
  ))
    part.inert = optimising;
  // An inert control loses the keyboard, and should get it back.
  if (optimising) focused = document.activeElement;
  else if (focused && document.activeElement === body) focused.focus();
});

on("layout", ({ goals }) => {
  byId("optimiser").hidden = !goals.length;
  const words = goals.map(({ word }) => word);
  refill(byId("goals"), words, () => words.map((word) => pill("goal", word, word)));
  const slows = goals.some(({ word, chosen }) => chosen && ["Lightest", "Steadiest"].includes(word));
  setText(
    byId("goal"),
    slows ? "To keep it quick too, add a limit on its speed." : "What you type is locked, and stays as it is.",
  );
  goals.forEach(({ chosen }, index) => {
    byId("goals").children[index].firstChild.checked = chosen;
  });
});
byId("goals").addEventListener("change", ({ target }) => send("goal", { goal: target.value }));

on("figures", ({ request, name, undo, redo }) => {
  accept(byId("name"), name);
  document.title = `${name} · Kayak designer`;
  byId("undo").disabled = !undo;
  byId("redo").disabled = !redo;
  body.dataset.answered = request ?? "";
});

on("drawing", ({ boat: drawn }) => {
  byId("scene").hidden = byId("lines-card").hidden = !drawn;
  if (!drawn) return;
  setText(byId("size"), drawn.size);
  boat.show(drawn);
});

function pinHeading({ name }, pin) {
  const open = html(
    "button",
    { class: "link", title: "Go back to this design", onclick: () => send("recall", { pin }) },
    name,
  );
  open.style.color = PIN_COLOURS[pin];
  return html(
    "span",
    {},
    open,
    html(
      "button",
      { class: "remove", "aria-label": `Remove ${name}`, onclick: () => send("unpin", { pin }) },
      icon("close"),
    ),
  );
}

on("charts", ({ charts: drawn, comparison }) => {
  charts.show(drawn);
  byId("comparison").hidden = !comparison.length;
  refill(byId("comparison").lastElementChild, [comparison, pins.map(({ name }) => name)], () => [
    table(["", "Now", ...pins.map(pinHeading)], comparison),
  ]);
});

on("pins", (message) => {
  if (byId("pin").asked && message.pins.length > pins.length)
    toast("Pinned. It is dashed on the lines and charts, and compared in a table below them.");
  pins = message.pins;
  byId("pin").asked = false;
  lines.overlay(pins);
  charts.overlay(pins);
});

const clicks = {
  new: () => send("menu"),
  back: () => showView("editor"),
  undo: () => send("undo"),
  redo: () => send("redo"),
  pin: () => {
    byId("pin").asked = send("pin");
  },
  save: () => download("design"),
  stop: () => send("stop"),
  optimise: () => send(body.dataset.busy === "Optimising" ? "stop" : "optimise"),
};
for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
byId("units").addEventListener("change", ({ target }) => send("units", { units: target.value }));
byId("name").addEventListener("input", ({ target }) => {
  target.typing = true;
});
byId("name").addEventListener("blur", ({ target }) => {
  target.typing = false;
});
byId("name").addEventListener("change", ({ target }) => send("rename", { name: target.value }));

addEventListener("keydown", (event) => {
  if (body.dataset.view !== "editor" || byId("downloads").open) return;
  if (event.key === "Escape") send("stop");
  if (!(event.ctrlKey || event.metaKey) || event.target.typing || body.dataset.busy) return;
  const act =
    clicks[{ z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save", enter: "optimise" }[event.key.toLowerCase()]];
  if (!act) return;
  event.preventDefault();
  act();
});
