// The lines plan: profile, plan and sections, with the handles that reshape the hull.

import { PIN_COLOURS, extent, floats, html, pathOf, redrawing, svg } from "../dom.js";
import { combMarks, rulerMarks } from "./marks.js";

const [PROFILE, PLAN, BODY] = [0, 1, 2];
const TITLES = ["From the side", "From above", "Sections: stern left, bow right"];
const MARGIN = 14;
const KEY_PIXELS = 4;
const MOST_ZOOM = 40;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Keeps a scale while the boat fits it fairly well, so that a longer boat is seen to grow. */
const steady = (kept, fitting, held) =>
  kept && (held || (kept <= fitting && kept > 0.76 * fitting)) ? kept : 0.93 * fitting;

export class Lines {
  /** If the lines may be dragged, `dragging` has `start(element, byKey)`, `move(number, x, y, gesture)`,
   * `label(handle)` and `choose(number)`. */
  constructor(element, dragging = null) {
    Object.assign(this, { element, dragging, boat: null, pins: [], dots: [], held: null, scales: [0, 0], size: "" });
    /** Whether to draw the `combs` and the `crew`, all views at `oneScale`, and a `ruler` with its factor. */
    this.extras = {};
    this.tip = html("div", { class: "tip", hidden: true });
    this.views = TITLES.map((title, index) => {
      const strokes = svg("g"),
        handles = svg("g"),
        picture = svg("svg", { role: "group", "aria-label": title }, strokes, handles);
      element.append(
        html("figure", { class: ["profile", "plan", "body"][index] }, html("figcaption", {}, title), picture),
      );
      return { picture, strokes, handles, zoom: 1, centre: [null, null] };
    });
    element.append(this.tip);
    this.redraw = redrawing(element, () => this.boat && this.draw());
  }

  show(boat) {
    this.boat = boat;
    this.redraw();
  }

  overlay(pins) {
    this.pins = pins.map(({ outlines }) => outlines.map(floats));
    this.redraw();
  }

  /** Undoes all zooming and panning. */
  fit() {
    this.scales = [0, 0];
    for (const view of this.views) Object.assign(view, { zoom: 1, centre: [null, null] });
    this.redraw();
  }

  /** Zooms a view about a pixel of it, and then moves it by some. Profile and plan keep their stations in line. */
  look(index, factor, [x, y], [across, down] = [0, 0]) {
    const view = this.views[index],
      { clientWidth: width, clientHeight: height } = view.picture;
    const zoom = Math.min(Math.max(view.zoom * factor, 1), MOST_ZOOM),
      scale = (view.scale * zoom) / view.zoom;
    const left = x + across - ((x - view.left) * scale) / view.scale,
      base = y + down - ((y - view.base) * scale) / view.scale;
    Object.assign(view, { zoom, scale, left, base, centre: [(width / 2 - left) / scale, (base - height / 2) / scale] });
    if (index !== BODY) {
      const other = this.views[1 - index];
      Object.assign(other, { zoom, centre: [view.centre[0], other.centre[1]] });
    }
    this.redraw();
  }

  draw() {
    const pens = this.boat.views.map((view) =>
      Object.entries(view)
        .filter(([pen]) => pen !== "crew" || this.extras.crew)
        .map(([pen, packed]) => [pen, floats(packed)]),
    );
    const boxes = this.views.map(({ picture }, view) => {
      const all = [...pens[view].map(([, points]) => points), ...this.pins.map((pin) => pin[view] ?? [])];
      const [x, y] = [extent(all, 0, 2), extent(all, 1, 2)],
        { clientWidth: width, clientHeight: height } = picture;
      if (view === PLAN) y[0] = -y[1];
      const margin = this.extras.ruler ? 4 * MARGIN : MARGIN;
      const fitting = Math.min((width - margin) / (x[1] - x[0]), (height - margin / 2) / (y[1] - y[0]));
      return { x, y, width, height, fitting: width ? Math.max(fitting, 1) : Infinity };
    });
    const size = boxes.map(({ width, height }) => [width, height]).join();
    if (this.size !== size) this.scales = [0, 0];
    this.size = size;
    const fitting = [Math.min(boxes[PROFILE].fitting, boxes[PLAN].fitting), boxes[BODY].fitting];
    if (this.extras.oneScale) fitting.fill(Math.min(...fitting));
    this.scales = fitting.map((scale, index) => steady(this.scales[index], scale, this.held));
    this.views.forEach((view, index) => {
      const { y, width, height } = boxes[index],
        scale = this.scales[index === BODY ? 1 : 0] * view.zoom;
      if (!width) return;
      // While a handle is held the drawing stays put, or the handle would slide from under the pointer.
      if (!this.held) {
        const middle = index === BODY ? 0 : (boxes[PROFILE].x[0] + boxes[PROFILE].x[1]) / 2;
        Object.assign(view, {
          scale,
          left: width / 2 - scale * (view.centre[0] ?? middle),
          base: height / 2 + scale * (view.centre[1] ?? (y[0] + y[1]) / 2),
        });
      }
      this.drawView(view, index, pens[index]);
    });
    this.placeHandles();
  }

  drawView(view, index, pens) {
    const { strokes, scale, left, base } = view,
      sides = index === PLAN ? [1, -1] : [1];
    const path = (points) =>
      sides
        .map((side) =>
          pathOf(
            points,
            (x) => left + scale * x,
            (y) => base - side * scale * y,
          ),
        )
        .join("");
    const outline = pens.find(([pen]) => pen === "outline")[1];
    strokes.replaceChildren(
      svg("path", { class: "skin", d: path(outline) }),
      ...pens.map(([pen, points]) => svg("path", { class: `pen-${pen}`, d: path(points) })),
      ...this.pins.map((pin, n) =>
        svg("g", { color: PIN_COLOURS[n] }, svg("path", { class: "pen-pinned", d: path(pin[index] ?? []) })),
      ),
      ...(this.extras.combs ? this.boat.combs[index].flatMap((comb) => combMarks(floats(comb), view)) : []),
      ...(this.extras.ruler ? rulerMarks(view, this.extras.ruler) : []),
    );
  }

  placeHandles() {
    const handles = this.dragging ? this.boat.handles : [],
      mark = handles.map(({ key, view }) => key + view).join();
    if (mark !== this.handleMark) {
      this.handleMark = mark;
      for (const view of this.views) view.handles.replaceChildren();
      this.dots = handles.map((handle, number) =>
        this.views[handle.view].handles.appendChild(this.buildHandle(handle, number)),
      );
    }
    handles.forEach(({ view, at: [x, y] }, number) => {
      const { scale, left, base } = this.views[view];
      this.dots[number].classList.toggle("chosen", number === this.chosen);
      if (Number.isFinite(scale))
        this.dots[number].setAttribute("transform", `translate(${left + scale * x} ${base - scale * y})`);
    });
    this.showTip(this.tipFor);
  }

  buildHandle({ title, key, view, along }, number) {
    const way = Math.abs(along[0]) > 0.85 ? "across" : Math.abs(along[1]) > 0.85 ? "upright" : "slanted";
    const dot = svg(
      "g",
      {
        class: `handle ${way}`,
        "data-key": key,
        tabindex: 0,
        role: "button",
        "aria-label": `${title}. Drag, or use the arrow keys.`,
      },
      svg("circle", { class: "reach", r: 15 }),
      svg("circle", { class: "dot", r: 4.5 }),
    );
    const at = () => this.boat.handles[number].at;
    dot.addEventListener("pointerdown", ({ pointerId, clientX, clientY }) => {
      dot.setPointerCapture(pointerId);
      this.held = { dot, clientX, clientY, from: at(), gesture: this.dragging.start(dot, false) };
    });
    dot.addEventListener("pointermove", ({ clientX, clientY }) => {
      if (this.held?.dot !== dot) return;
      const { from, gesture } = this.held,
        { scale } = this.views[view];
      // A click only chooses the dot, and must not round its place to a slider's step.
      this.held.moved ||= Math.hypot(clientX - this.held.clientX, clientY - this.held.clientY) > 2;
      if (!this.held.moved) return;
      this.dragging.move(
        number,
        from[0] + (clientX - this.held.clientX) / scale,
        from[1] - (clientY - this.held.clientY) / scale,
        gesture,
      );
    });
    dot.addEventListener("lostpointercapture", () => {
      this.held = null;
      this.redraw();
    });
    dot.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const sign = Math.sign(arrow[0] * along[0] + arrow[1] * along[1]),
        step = (sign * KEY_PIXELS) / this.views[view].scale;
      if (sign)
        this.dragging.move(
          number,
          at()[0] + step * along[0],
          at()[1] + step * along[1],
          this.dragging.start(dot, true),
        );
    });
    for (const chosen of ["pointerdown", "focus"]) dot.addEventListener(chosen, () => this.dragging.choose(number));
    for (const shown of ["pointerenter", "focus"]) dot.addEventListener(shown, () => this.showTip(number));
    for (const gone of ["pointerleave", "blur"]) dot.addEventListener(gone, () => this.showTip(undefined));
    return dot;
  }

  showTip(number) {
    this.tipFor = number;
    this.tip.hidden = !this.dots[number];
    if (!this.tip.hidden) this.tip.textContent = this.dragging.label(this.boat.handles[number]);
  }
}
