// The lines on the page, and the full window in which they are edited: zoom, combs and typed coordinates.

import { valueOf } from "./controls.js";
import { byId, html, refill, setText } from "./dom.js";
import { Lines } from "./draw/lines.js";
import { accept, ask, textField } from "./fields.js";
import { keyGesture, newGesture, on } from "./link.js";

const COORDINATES = [
  ["From the stern", "Above the baseline"],
  ["From the stern", "From the centreline"],
  ["From the centreline", "Above the baseline"],
];
const VIEWS = ["side", "above", "section"];
const ZOOM_STEP = 1.6;
const card = byId("lines-card"),
  tools = byId("lines-tools"),
  choice = byId("point-choice");
let coordinates = { factor: 1000, unit: "mm" },
  fields = [];

const isFull = () => card.classList.contains("full");

export const lines = new Lines(byId("lines"), {
  start: (handle, byKey) => (byKey ? keyGesture(handle) : newGesture()),
  move: (handle, x, y, gesture) => ask(byId("drag-problem"), null, "drag", { handle, x, y, gesture }),
  label: ({ key, title }) => (valueOf(key) ? `${title}: ${valueOf(key).text} ${valueOf(key).unit}` : title),
  choose,
});

function choose(number) {
  lines.chosen = choice.value = number;
  showPoint();
  lines.redraw();
}

/** The chosen dot's coordinates, and the value behind it. A coordinate that it cannot move is only shown. */
function showPoint() {
  const handle = lines.boat.handles[lines.chosen],
    line = byId("point-problem"),
    value = handle && valueOf(handle.key);
  byId("point-choice").parentElement.hidden = !handle;
  refill(byId("point-fields"), [handle?.key, handle?.view, coordinates, value?.unit], () => {
    if (!handle) return [];
    const labelled = (words, field, unit) =>
      html("label", {}, words, html("span", { class: "with-unit" }, field, html("span", { class: "unit" }, unit)));
    fields = [0, 1].map((axis) =>
      textField(null, line, { name: "xy"[axis], disabled: Math.abs(handle.along[axis]) < 0.3 }, () => [
        "place",
        { handle: lines.chosen, up: Boolean(axis) },
      ]),
    );
    const rows = fields.map((field, axis) => labelled(COORDINATES[handle.view][axis], field, coordinates.unit));
    if (value)
      rows.push(labelled(handle.title, (fields[2] = textField(handle.key, line, { name: "value" })), value.unit));
    return rows;
  });
  if (!handle) return;
  const decimals = coordinates.factor > 100 ? 1 : 2;
  handle.at.forEach((at, axis) => accept(fields[axis], Number((at * coordinates.factor).toFixed(decimals))));
  if (value) accept(fields[2], value.text);
}

on("layout", (layout) => {
  coordinates = layout.coordinates;
  if (isFull()) lines.extras.ruler = coordinates;
});

on("drawing", ({ boat }) => {
  if (!boat) return setFull(false);
  lines.show(boat);
  const names = boat.handles.map(({ title, view }) => `${title} (${VIEWS[view]})`);
  refill(choice, names, () => {
    lines.chosen = 0;
    return names.map((name, value) => html("option", { value }, name));
  });
  showPoint();
});

// The full window hides the rest of the page, so it repeats what matters most.
on("figures", ({ figures }) => {
  byId("point-verdict").classList.add("stale");
  refill(byId("point-figures"), figures.slice(0, 4), (shown) =>
    shown.map(({ title, text }) => html("div", {}, html("dt", {}, title), html("dd", {}, text))),
  );
});
on("answer", ({ title, level }) => {
  Object.assign(byId("point-verdict"), { className: "" }).dataset.level = level;
  setText(byId("point-verdict"), title);
});

function applyTools() {
  const chosen = isFull() ? [...tools.querySelectorAll(":checked")] : [];
  byId("lines").dataset.only = chosen.find(({ name }) => name === "view")?.value ?? "";
  lines.extras = { ...Object.fromEntries(chosen.map(({ name }) => [name, true])), ruler: isFull() && coordinates };
}

function setFull(full) {
  if (full === isFull()) return;
  card.classList.toggle("full", full);
  applyTools();
  lines.fit();
  byId(full ? "close-lines" : "open-lines").focus();
}

/** The buttons zoom the view that has the chosen dot about that dot, and any other about its middle. */
function zoomBy(factor) {
  const handle = lines.boat.handles[lines.chosen],
    shown = [0, 1, 2].filter((index) => lines.views[index].picture.clientWidth);
  const index = shown.includes(handle?.view) ? handle.view : shown[0],
    { picture, left, base, scale } = lines.views[index];
  const middle = [picture.clientWidth / 2, picture.clientHeight / 2];
  const about = index === handle?.view ? [left + scale * handle.at[0], base - scale * handle.at[1]] : middle;
  const towardsMiddle = about.map((at, axis) => (middle[axis] - at) / 3);
  if (lines.views[index].zoom * factor <= 1.001) lines.fit();
  else lines.look(index, factor, about, towardsMiddle);
}

lines.views.forEach(({ picture }, index) => {
  const touches = new Map();
  const within = ({ clientX, clientY }) => {
    const { left, top } = picture.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const spread = () => {
    const [a, b = a] = touches.values();
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], size: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
  };
  picture.addEventListener("wheel", (event) => {
    if (!isFull()) return;
    event.preventDefault();
    lines.look(index, ZOOM_STEP ** -Math.max(-1, Math.min(event.deltaY / 200, 1)), within(event));
  });
  picture.addEventListener("pointerdown", (event) => {
    if (!isFull() || event.target.closest(".handle")) return;
    picture.setPointerCapture(event.pointerId);
    touches.set(event.pointerId, within(event));
  });
  picture.addEventListener("pointermove", (event) => {
    if (!touches.has(event.pointerId)) return;
    const before = spread();
    touches.set(event.pointerId, within(event));
    const { middle, size } = spread();
    lines.look(index, size / before.size, before.middle, [middle[0] - before.middle[0], middle[1] - before.middle[1]]);
  });
  picture.addEventListener("lostpointercapture", ({ pointerId }) => touches.delete(pointerId));
});

tools.addEventListener("change", ({ target }) => {
  applyTools();
  if (target.name === "combs") lines.redraw();
  else lines.fit();
});
choice.addEventListener("change", () => choose(Number(choice.value)));
byId("open-lines").addEventListener("click", () => setFull(true));
byId("close-lines").addEventListener("click", () => setFull(false));
byId("zoom-in").addEventListener("click", () => zoomBy(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => zoomBy(1 / ZOOM_STEP));
byId("zoom-fit").addEventListener("click", () => lines.fit());
addEventListener("keydown", ({ key, target }) => key === "Escape" && target.type !== "text" && setFull(false));
on("menu", () => setFull(false));
