// The model's charts, as SVG, with the same chart of each pinned design dashed over them.

import { PIN_COLOURS, extent, html, pathOf, redrawing, refill, svg } from "../dom.js";

const MARGIN = { left: 50, right: 12, top: 8, bottom: 34 };
const INK = "#14283c";

/** Round ticks, about `count` of them, that cover a range. */
function ticks([low, high], count) {
  if (!(high > low)) [low, high] = Number.isFinite(low) ? [low - 1, low + 1] : [0, 1];
  const rough = (high - low) / count,
    power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= 0.8 * rough);
  const first = Math.floor(low / step + 1e-9),
    last = Math.ceil(high / step - 1e-9);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}

const pairs = (x, y) => x.flatMap((value, i) => [value, y[i]]);
const caption = ({ label, unit }) => (unit ? `${label} (${unit})` : label);

/** The series with each stacked one lifted onto those before it, as a closed outline. */
function piled(series) {
  let floor = null;
  return series.map((one) => {
    if (one.style !== "stacked") return one;
    const below = floor ?? one.y.map(() => 0),
      top = one.y.map((value, i) => (value ?? 0) + below[i]);
    floor = top;
    return { ...one, top, x: [...one.x, ...one.x.toReversed()], y: [...top, ...below.toReversed()] };
  });
}

/** The one curve that stands for a pinned design: the top of its stack, or else its first line. */
function mainCurve(chart) {
  const series = piled(chart.series),
    stack = series.findLast(({ top }) => top);
  return stack
    ? { x: stack.x.slice(0, stack.top.length), y: stack.top }
    : series.find(({ style }) => style.startsWith("line"));
}

function marks({ style, colour, x, y }, toX, toY) {
  const d = pathOf(pairs(x, y), toX, toY),
    points = x.map((value, i) => [value, y[i]]).filter(([a, b]) => a !== null && b !== null);
  if (style === "stacked") return [svg("path", { d, fill: colour })];
  if (style === "band") return [svg("path", { d, fill: INK, class: "band" })];
  if (style === "bars")
    return points.map(([a, b]) => svg("path", { d: `M${toX(a)} ${toY(0)}V${toY(b)}`, stroke: colour, class: "bar" }));
  const line =
    style !== "points" && svg("path", { d, stroke: colour, class: style === "dashed" ? "curve dashed" : "curve" });
  const dots = style.endsWith("points")
    ? points.map(([a, b]) => svg("circle", { cx: toX(a), cy: toY(b), r: 4, fill: colour }))
    : [];
  return [line, ...dots];
}

/** Widens one of two ranges, so that a unit takes as many pixels across as up. */
function toOneScale(spans, pixels) {
  const perPixel = 1.02 * Math.max(...spans.map(([low, high], axis) => (high - low) / pixels[axis]));
  return spans.map(([low, high], axis) => [-1, 1].map((side) => (low + high + side * perPixel * pixels[axis]) / 2));
}

function plot(chart, pinned, width, height) {
  const series = [...piled(chart.series), ...pinned];
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  let spans = ["x", "y"].map((axis) => chart[axis].limits ?? extent(series.map((one) => one[axis])));
  if (chart.equalScales) spans = toOneScale(spans, [right - left, bottom - top]);
  const [xTicks, yTicks] = [ticks(spans[0], width / 70), ticks(spans[1], 4)];
  const xs = spans[0][1] > spans[0][0] ? spans[0] : extent([xTicks]),
    ys = chart.equalScales ? spans[1] : (chart.y.limits ?? extent([yTicks]));
  const toX = (x) => left + ((x - xs[0]) / (xs[1] - xs[0])) * (right - left),
    toY = (y) => bottom - ((y - ys[0]) / (ys[1] - ys[0])) * (bottom - top);
  const within =
    ([low, high]) =>
    (tick) =>
      tick >= low - 1e-9 && tick <= high + 1e-9;
  const clip = { x: left, y: 0, width: right - left + 5, height: bottom + 4 };
  return [
    ...yTicks
      .filter(within(ys))
      .flatMap((tick) => [
        svg("path", { d: `M${left} ${toY(tick)}H${right}`, class: tick ? "rule" : "rule zero" }),
        svg("text", { x: left - 6, y: toY(tick) + 3.5, "text-anchor": "end" }, tick),
      ]),
    ...xTicks
      .filter(within(xs))
      .map((tick) => svg("text", { x: toX(tick), y: bottom + 15, "text-anchor": "middle" }, tick)),
    svg("text", { x: (left + right) / 2, y: height - 3, "text-anchor": "middle" }, caption(chart.x)),
    svg(
      "text",
      { transform: `translate(10 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
      caption(chart.y),
    ),
    svg(
      "svg",
      { ...clip, class: chart.equalScales && "outlines", viewBox: Object.values(clip).join(" ") },
      series.flatMap((one) => marks(one, toX, toY)),
    ),
  ];
}

function legend(keys) {
  return keys.map(([label, style, colour]) => {
    const swatch = html("i", { class: style.replaceAll(" ", "-") });
    swatch.style.color = style === "band" ? INK : colour;
    return html("li", {}, swatch, label);
  });
}

export class Charts {
  constructor(element) {
    Object.assign(this, { element, charts: [], pins: [] });
    this.redraw = redrawing(element, () => this.draw());
  }

  show(charts) {
    this.charts = charts;
    this.redraw();
  }

  overlay(pins) {
    this.pins = pins;
    this.redraw();
  }

  draw() {
    refill(
      this.element,
      this.charts.map(({ name, title }) => [name, title]),
      (names) =>
        names.map(([name, title]) =>
          html(
            "figure",
            { class: "card", "data-key": name },
            html("figcaption", {}, title),
            svg("svg", { role: "img", "aria-label": title }),
            html("ul", { class: "legend" }),
            html("details", {}, html("summary", {}, "About this chart"), html("p")),
          ),
        ),
    );
    const sizes = [...this.element.children].map(({ children: [, picture] }) => [
      picture.clientWidth,
      picture.clientHeight,
    ]);
    this.charts.forEach((chart, index) => {
      const [, picture, keys, about] = this.element.children[index].children;
      const pinned = this.pins.flatMap(({ name, charts }, n) => {
        const same = charts.find((other) => other.name === chart.name),
          curve = same && mainCurve(same);
        return curve
          ? [{ x: curve.x, y: curve.y, label: name.slice(0, 1), style: "dashed", colour: PIN_COLOURS[n] }]
          : [];
      });
      picture.replaceChildren(...plot(chart, pinned, ...sizes[index]));
      refill(
        keys,
        [...chart.series, ...pinned]
          .filter(({ label }) => label)
          .map(({ label, style, colour }) => [label, style, colour]),
        legend,
      );
      about.hidden = !chart.note;
      about.lastChild.textContent = chart.note;
    });
  }
}
