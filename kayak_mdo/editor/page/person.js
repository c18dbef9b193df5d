// The form about the person and their day. The server checks the answers, and keeps them.

import { byId, html, listItems, pill, setText } from "./dom.js";
import { on, send } from "./link.js";
import { showView } from "./shell.js";

const USES = {
  recreation: "Pottering about",
  fishing: "Fishing",
  standing: "Standing to fish",
  touring: "Touring",
  sea: "The sea",
  tripping: "Canoe tripping",
  racing: "Racing",
  paddleboarding: "Paddleboarding",
};
const SEXES = { male: "Male", female: "Female" };
const FITNESS = {
  untrained: "Seldom exercises",
  regular: "Paddles often",
  club: "Club racer",
  national: "National racer",
  world: "World-class racer",
};
const SKILLS = { beginner: "Beginner", intermediate: "Intermediate", expert: "Expert" };
const form = byId("person-form"),
  problem = html("p", { class: "problem", role: "alert" });
let known = false,
  asked = "";

export const isKnown = () => known;

function typed(name, words, placeholder) {
  const field = html("input", { name, type: "text", placeholder, autocomplete: "off" });
  return html("label", {}, words, html("span", { class: "with-unit" }, field, html("span", { class: "unit" })));
}

function chosen(name, words, choices) {
  const options = Object.entries(choices).map(([value, text]) => html("option", { value }, text));
  return html("label", {}, words, html("select", { name }, options));
}

function paddler(who, legend) {
  const fields = [
    typed(`${who}:mass`, "Weight"),
    typed(`${who}:stature`, "Height"),
    typed(`${who}:age`, "Age"),
    chosen(`${who}:sex`, "Sex", SEXES),
    chosen(`${who}:fitness`, "Fitness", FITNESS),
    chosen(`${who}:skill`, "Skill", SKILLS),
  ];
  return html("fieldset", {}, html("legend", {}, legend), html("div", { class: "fields" }, fields));
}

const [first, second] = [paddler("paddler", "In the stern"), paddler("paddler2", "In the bow")];
byId("paddlers").append(first, second);
byId("uses").append(...Object.entries(USES).map(([use, words]) => pill("use", use, words)));
byId("day").append(
  typed("effort:distance", "How far"),
  typed("effort:duration", "Or how long"),
  typed("gear:mass", "Gear", "the usual"),
  typed("air:head_wind", "Wind against you"),
);
byId("ashore").append(
  typed("lift", "The most that you can lift", "no limit"),
  typed("store", "The longest that you can store", "no limit"),
);

function showCrew() {
  const alone = form.elements.crew.value !== "2";
  second.hidden = second.disabled = first.firstChild.hidden = alone;
}

on("person", ({ known: answered, fields, winds, summary }) => {
  known = answered;
  byId("person-back").hidden = !known;
  for (const [name, { text, unit }] of Object.entries(fields)) {
    const field = form.elements[name];
    // A change of units must not wipe a form that is half filled in, nor change what its numbers mean.
    if (field.edited && document.body.dataset.view === "person" && !asked) {
      if (field.type === "text" && /^[\d\s.,/]+$/.test(field.value)) field.value += ` ${field.nextSibling.textContent}`;
    } else Object.assign(field, { value: text, edited: false });
    if (field.type === "text") setText(field.nextSibling, unit);
  }
  asked = "";
  showCrew();
  const setWind = (speed) => Object.assign(form.elements["air:head_wind"], { value: speed, edited: true });
  byId("winds").replaceChildren(
    ...Object.entries(winds).map(([word, speed]) =>
      html("button", { type: "button", onclick: () => setWind(speed) }, word),
    ),
  );
  byId("who").firstElementChild.replaceChildren(...listItems(summary));
});

/** Shows a problem under the field that caused it, if this form did. */
export function showPersonProblem({ request, key, text }) {
  if (request !== asked) return false;
  asked = "";
  const field = form.elements[key];
  if (!field?.closest) return false;
  setText(problem, text);
  field.closest(".fields").after(problem);
  field.setAttribute("aria-invalid", "true");
  field.focus();
  return true;
}

form.addEventListener("input", ({ target }) => {
  form.elements[target.name].edited = true;
  // An outing is stated by one of the two.
  const other = { "effort:distance": "effort:duration", "effort:duration": "effort:distance" }[target.name];
  if (other) Object.assign(form.elements[other], { value: "", edited: true });
  showCrew();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  problem.remove();
  for (const field of form.elements) field.removeAttribute("aria-invalid");
  asked = send("person", { answers: Object.fromEntries(new FormData(form)) });
});
byId("change-person").addEventListener("click", () => showView("person"));
byId("person-back").addEventListener("click", () => showView("start"));
