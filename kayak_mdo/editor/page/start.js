// The first page, with what to start from, and the page on which a hull's reading is checked.

import { byId, extent, floats, html, listItems, pathOf, refill, svg } from "./dom.js";
import { Lines } from "./draw/lines.js";
import { address, on, send } from "./link.js";
import { isKnown } from "./person.js";
import { showView, toast } from "./shell.js";

const lines = new Lines(byId("reading-lines")),
  options = byId("reading-options");
const OFFERS = [
  {
    name: "Check a boat that I have",
    text: "Does it fit me, and how fast will I go?",
    scene: "checking",
    case: "day_out",
  },
  { name: "Design one for me", text: "The best boat for my body and my day.", scene: "reshaping" },
  { name: "Choose a motor", text: "Which motor and battery get me home?", scene: "motor", case: "choose_motor" },
];
const SIZES = ["length", "beam", "depth", "shorten", "lengthen"];
let offer = null;
const THUMBNAIL = { width: 200, metres: 5.6 };

function card({ name, text }, picture, onclick) {
  return html("button", { class: "card", onclick }, picture, html("b", {}, name), text && html("span", {}, text));
}

/** A hull from the side and from above. All are at one scale, so that their sizes can be compared. */
function thumbnail({ profile, plan }) {
  const [side, above] = [floats(profile), floats(plan)],
    scale = THUMBNAIL.width / THUMBNAIL.metres;
  const toX = (x) => THUMBNAIL.width / 2 + scale * (x - extent([side], 0, 2)[1] / 2);
  const halves = [1, -1].map((sign) => pathOf(above, toX, (y) => 47 - sign * scale * y)).join("");
  return svg(
    "svg",
    { viewBox: `0 0 ${THUMBNAIL.width} 68`, class: "thumbnail", "aria-hidden": "true" },
    svg("path", { d: pathOf(side, toX, (z) => 22 - scale * z) }),
    svg("path", { d: halves }),
  );
}

const scene = (name) =>
  svg(
    "svg",
    { viewBox: "0 0 240 110", class: "scene", "aria-hidden": "true" },
    svg("use", { href: `${address("scenes.svg")}#${name}` }),
  );

function question(one, how) {
  return card(one, one.scene && scene(one.scene), () => send("start", { case: one.case, name: one.name, ...how }));
}

/** Shows what there is to choose from for an offer: a kind of boat to design, or else a hull. */
function take(chosen) {
  offer = chosen;
  OFFERS.forEach((one, index) => {
    byId("offers").children[index].ariaPressed = one === offer;
  });
  byId("to-design").hidden = !offer || Boolean(offer.case);
  byId("to-choose").hidden = !offer?.case;
  if (offer) byId(offer.case ? "to-choose" : "to-design").scrollIntoView({ block: "nearest", behavior: "smooth" });
}
byId("offers").append(...OFFERS.map((one) => card(one, scene(one.scene), () => take(one))));

on("menu", ({ questions, hulls, cases, saved }) => {
  byId("questions").replaceChildren(...questions.map((one) => question(one, { answer: Boolean(one.scene) })));
  byId("hulls").replaceChildren(
    ...hulls.map((hull) => card(hull, thumbnail(hull), () => send("read", { hull: hull.type, options: {} }))),
  );
  byId("cases").replaceChildren(...cases.map((one) => question(one, {})));
  byId("saved").replaceChildren(
    ...saved.map((name) => html("button", { onclick: () => send("saved", { name }) }, name)),
  );
  byId("saved-section").hidden = !saved.length;
  take(null);
  showView(isKnown() ? "start" : "person");
});

function readingField({ name, title, example, choices }) {
  const words = Object.entries({ "": "find out", ...choices }).map(([value, text]) => html("option", { value }, text));
  const field = choices
    ? html("select", { name }, words)
    : html("input", { name, placeholder: example, autocomplete: "off" });
  return html("label", {}, title, field);
}

on("reading", ({ name, isType, fields, options: chosen, error, boat, summary, warnings, questions }) => {
  byId("reading-name").textContent = name;
  byId("reading-error").textContent = error ?? "";
  byId("reading-picture").hidden = byId("reading-next").hidden = !boat;
  const [sizes, others] = options.querySelectorAll(".fields");
  refill(sizes, fields, () => fields.filter((one) => SIZES.includes(one.name)).map(readingField));
  refill(others, fields, () => fields.filter((one) => !SIZES.includes(one.name)).map(readingField));
  others.parentElement.hidden = isType;
  others.parentElement.open ||= !isType && (Boolean(error) || warnings.length > 0);
  for (const field of options.elements) if (field !== document.activeElement) field.value = chosen[field.name] ?? "";
  byId("reading-summary").textContent = summary ?? "";
  byId("reading-warnings").replaceChildren(...listItems(warnings ?? []));
  // The cards stay put, or a click that ends the typing of a size would land on one that has gone.
  const asked = questions.toSorted((a, b) => (b.case === offer?.case) - (a.case === offer?.case));
  refill(byId("reading-questions"), [asked, name], () => asked.map((one) => question(one, { withHull: true, name })));
  showView("reading");
  lines.fit();
  if (boat) lines.show(boat);
});

options.addEventListener("change", () => send("read", { options: Object.fromEntries(new FormData(options)) }));
options.addEventListener("submit", (event) => event.preventDefault());
byId("reading-back").addEventListener("click", () => send("menu"));

async function upload(files) {
  if (!files.length) return;
  toast("Reading the file…");
  try {
    for (const [index, file] of files.entries()) {
      const query = new URLSearchParams({ name: file.name, size: file.size, first: index ? "" : "yes" });
      // A server that refuses a file while it is still arriving cannot be heard, so it is asked first.
      const asked = await fetch(address(`upload?${query}`));
      const answer = asked.ok ? await fetch(address(`upload?${query}`), { method: "POST", body: file }) : asked;
      if (!answer.ok) return toast(await answer.text(), true);
    }
  } catch {
    return toast("That could not be sent. Drop files, and not a folder.", true);
  }
  toast("");
  send("uploaded");
}

byId("file").addEventListener("change", ({ target }) =>
  upload([...target.files]).then(() => {
    target.value = "";
  }),
);
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  upload([...event.dataTransfer.files]);
});
