// What the full-window lines have besides: curvature combs, and rulers along two edges.

import { pathOf, svg } from "../dom.js";

const TOOTH = { usual: 14, longest: 34 }; // In pixels.

/** `teeth` has (x, y) and the curvature's vector for each point. Each comb is scaled to its own usual tooth. */
export function combMarks(teeth, { scale, left, base }) {
  const rows = Array.from({ length: teeth.length / 4 }, (_, row) => teeth.subarray(4 * row, 4 * row + 4));
  const sizes = rows.map(([, , across, up]) => Math.hypot(across, up));
  // A line that is straight to within a radius of 1 km gets no teeth, and not its rounding errors magnified.
  const usual = Math.max(sizes.toSorted((a, b) => a - b)[Math.floor(0.7 * sizes.length)] ?? 0, 1e-3);
  const ends = rows.map(([x, y, across, up], row) => {
    const pixels = Math.min(TOOTH.usual / usual, TOOTH.longest / (sizes[row] || 1));
    return [left + scale * x, base - scale * y, left + scale * x + pixels * across, base - scale * y - pixels * up];
  });
  const line = (points) => pathOf(points.flat(), Number, Number);
  return [
    svg("path", { class: "pen-teeth", d: line(ends.map((tooth) => [...tooth, NaN, NaN])) }),
    svg("path", { class: "pen-comb", d: line(ends.map((tooth) => tooth.slice(2))) }),
  ];
}

/** Round figures along the bottom and the left edge. `factor` takes metres to the reader's unit. */
export function rulerMarks({ picture, scale, left, base }, { factor, unit }) {
  const { clientWidth: width, clientHeight: height } = picture,
    pixels = scale / factor;
  const marks = (from, to, apart) => {
    const power = 10 ** Math.floor(Math.log10(apart / pixels));
    const step = power * [1, 2, 5, 10].find((times) => times * power * pixels >= apart);
    const first = Math.ceil(from / pixels / step);
    return Array.from({ length: to / pixels / step - first + 1 }, (_, i) =>
      Number(((first + i) * step).toPrecision(8)),
    );
  };
  const [along, up] = [marks(50 - left, width - 44 - left, 70), marks(base - height + 24, base - 8, 36)];
  const ticks = [
    ...along.map((at) => `M${left + at * pixels} ${height}v-4`),
    ...up.map((at) => `M0 ${base - at * pixels}h4`),
  ];
  return [
    svg("path", { class: "pen-cut", d: ticks.join("") }),
    ...along.map((at) => svg("text", { x: left + at * pixels, y: height - 7, "text-anchor": "middle" }, at)),
    ...up.map((at) => svg("text", { x: 7, y: base - at * pixels + 3.5 }, at)),
    svg("text", { x: width - 2, y: height - 7, "text-anchor": "end" }, unit),
  ];
}
