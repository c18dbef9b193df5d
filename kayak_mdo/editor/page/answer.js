// What stands on top: whether the boat suits, its three speeds and its verdicts. And the check of its drag.

import { byId, html, refill, setText } from "./dom.js";
import { drawWaves } from "./draw/waves.js";
import { on, send } from "./link.js";

const ABOUT_THE_TOW = "Tows this hull by the panel method, a slower and closer model, and shows its waves.";
const parts = ["lead", "sentence", "verdicts"].map(byId);
let towing = false;

/** These follow a move by a moment, and are greyed until they do. */
function setStale(stale) {
  for (const part of parts) {
    part.classList.toggle("stale", stale);
    part.ariaBusy = stale;
  }
  if (stale) for (const likely of byId("speeds").querySelectorAll("small")) setText(likely, "");
}

function buildVerdict(topic) {
  const mark = html("span", { class: "mark", role: "img" });
  return html(
    "details",
    { "data-key": topic },
    html("summary", {}, mark, html("span", {}, topic), html("b")),
    html("p"),
  );
}

function showVerdicts(verdicts) {
  const list = byId("verdicts"),
    topics = verdicts.map(({ topic }) => topic);
  list.hidden = !topics.length;
  refill(list, topics, () => topics.map(buildVerdict));
  verdicts.forEach(({ level, words, why }, index) => {
    const row = list.children[index],
      [mark, , said] = row.firstChild.children;
    // A verdict opens by itself when it turns bad, so that the reason is in view.
    if (row.dataset.level !== level) row.open = ["unsafe", "off its best"].includes(level);
    row.dataset.level = mark.ariaLabel = level;
    setText(said, words);
    setText(row.lastChild, why);
  });
}

on("answer", ({ title, level, sentence, speeds, verdicts }) => {
  setStale(false);
  byId("lead").hidden = !title;
  byId("lead").dataset.level = level;
  setText(byId("lead").firstElementChild, title);
  setText(byId("sentence"), sentence);
  refill(byId("speeds"), speeds, () =>
    speeds.map(({ name, title: pace, text }) =>
      html("div", { "data-key": name }, html("dt", {}, pace), html("dd", {}, html("b", {}, text), html("small"))),
    ),
  );
  showVerdicts(verdicts);
});

on("ranges", ({ ranges }) => {
  for (const speed of byId("speeds").children) setText(speed.querySelector("small"), ranges[speed.dataset.key] ?? "");
});
on("trial", () => setStale(true));

// Another design has been opened, and nothing that was said of the last one holds for it.
on("busy", ({ doing }) => {
  if (doing !== "Opening") return;
  for (const part of parts) part.hidden = part !== byId("sentence");
  setText(byId("sentence"), "");
});

function showTow(words, agrees = null, waves = null) {
  setText(byId("confirm-words"), words);
  byId("confirming").dataset.agrees = agrees;
  byId("waves").hidden = !waves;
  if (!waves) return;
  drawWaves(byId("waves").firstElementChild, waves);
  setText(byId("waves").lastElementChild, waves.caption);
}

on("figures", ({ canConfirm, confirmed }) => {
  setStale(true);
  byId("confirming").hidden = !canConfirm;
  if (!confirmed && !towing) showTow(ABOUT_THE_TOW);
});
on("towing", (message) => {
  byId("confirm").disabled = towing = message.on;
  byId("confirming").classList.toggle("towing", towing);
  showTow(towing ? "Towing the hull… The first tow may take half a minute. You can go on meanwhile." : ABOUT_THE_TOW);
});
on("confirmation", ({ words, agrees, waves }) => showTow(words, agrees, waves));
byId("confirm").addEventListener("click", () => send("confirm"));
