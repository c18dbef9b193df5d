// Hands each plot's JSON to Plotly, in the chosen units and at the width of the page or the paper.
"use strict";

const INK = "#14283c", MUTED = "#5b6b7b", RULE = "#e3e8ed";
const PAPER_WIDTH = 670;
const MARGIN = { l: 56, r: 12, t: 12, b: 44 };
const touch = matchMedia("(pointer: coarse)").matches;
const plots = [...document.querySelectorAll(".plot")].map((element) => ({
  element,
  spec: JSON.parse(document.getElementById(`${element.id}-spec`).textContent),
  hidden: new Set(),
}));

const system = () => document.querySelector("[name=units]:checked").id;
const convert = (values, unit) => values.map((v) => (typeof v === "number" ? v * unit.factor + unit.offset : v));
const mirrored = (values, sign) => [...values.slice(1).reverse().map((v) => sign * v), ...values];

function axis(spec, key, overrides) {
  const unit = spec.axes[key][system()], limits = spec.axes[key].limits;
  return {
    title: { text: unit.title, standoff: 8, font: { color: INK, size: 12.5 } },
    gridcolor: RULE, zeroline: key === "y" && !spec.aspect && !spec.short, zerolinecolor: MUTED, showline: true, linecolor: MUTED, ticks: "outside", ticklen: 4,
    tickcolor: MUTED, exponentformat: "e", automargin: !spec.aspect, fixedrange: touch,
    hoverformat: ".4~r", unifiedhovertitle: { text: `%{x}${unit.suffix}` },
    ...(limits && { range: convert(limits, unit) }),
    ...spec.layout[`${key}axis`], ...overrides,
  };
}

function seaTrace({ sea, scale, axes }) {
  const [x, y, z] = ["x", "y", "z"].map((key) => axes[key][system()]), peak = scale * z.factor;
  return {
    type: "heatmap", zsmooth: "fast", zmin: -peak, zmax: peak, showscale: false,
    x: convert(sea.x, x), y: convert(sea.y, y),
    z: sea.z.map((row) => row.map((percent) => (percent * peak) / 100)),
    colorscale: [[0, "#06233f"], [0.5, "#3d88bd"], [0.75, "#a3cfe8"], [1, "#ffffff"]],
    hovertemplate: `%{z:+.2~r}${z.suffix}<extra></extra>`,
  };
}

function shadingTrace({ shading, axes }) {
  const [x, y, z] = ["x", "y", "z"].map((key) => axes[key][system()]);
  return {
    type: "heatmap", zmin: shading.low * z.factor, zmax: shading.high * z.factor, hoverongaps: false,
    x: convert(shading.x, x), y: convert(shading.y, y), z: shading.z.map((row) => convert(row, z)),
    colorscale: shading.colours.map((colour, i) => [i / (shading.colours.length - 1), colour]),
    colorbar: { thickness: 10, outlinewidth: 0, ypad: 0, nticks: 5, ticksuffix: z.suffix },
    hovertemplate: `%{z:${shading.low < 0 ? "+" : ""}.2~r}${z.suffix}<extra></extra>`,
  };
}

function flatPlot({ spec, hidden }, width, printing) {
  const x = spec.axes.x[system()], y = spec.axes.y[system()], unified = spec.layout.hovermode === "x unified";
  const data = spec.data.map(({ notes, ...trace }, index) => {
    const name = trace.name ? `${trace.name}${unified ? ": " : "<br>"}` : "";
    const point = unified ? `%{y}${y.suffix}` : `<b>%{x}${x.suffix}, %{y}${y.suffix}</b>`;
    return {
      ...trace, visible: !hidden.has(index), cliponaxis: trace.mode === "lines" || Boolean(spec.axes.y.limits),
      x: convert(trace.x, x), y: trace.yaxis ? trace.y : convert(trace.y, y), hovertext: notes?.[system()],
      ...(!trace.hoverinfo && { hovertemplate: `${name}${point}${notes ? "<br>%{hovertext}" : ""}<extra></extra>` }),
    };
  });
  if (spec.sea) data.unshift(seaTrace(spec));
  if (spec.shading) data.unshift(shadingTrace(spec));

  const tallest = printing ? (spec.short ? 215 : 280) : spec.short ? 260 : 390;
  const across = width - MARGIN.l - MARGIN.r, yaxis = {};
  let height = Math.min(tallest, Math.max(0.62 * across, 230));
  if (spec.aspect) {
    height = Math.max(Math.min(spec.aspect * across, (spec.sea ? 1.7 : 1.1) * tallest), 30);
    Object.assign(yaxis, { scaleanchor: "x", scaleratio: x.factor / y.factor });
    if (!spec.layout.xaxis.constrain) height += 0.04 * across; // For the room around the points.
    if (height < 105) Object.assign(yaxis, { nticks: 3, title: { text: y.suffix, standoff: 8, font: { color: INK, size: 12.5 } } });
  }
  const layout = {
    hovermode: "closest", ...spec.layout, width, height: height + MARGIN.t + MARGIN.b, margin: { ...MARGIN },
    xaxis: axis(spec, "x"), yaxis: axis(spec, "y", yaxis), dragmode: touch ? false : "zoom",
    hoverlabel: { bgcolor: "#fff", bordercolor: MUTED, font: { color: INK }, align: "left" },
  };
  return [data, layout];
}

function gridMesh(grid) {
  // Rows of [x, y, z] points, joined into triangles.
  const count = grid[0].length, points = grid.flat(), i = [], j = [], k = [];
  for (let row = 0; row < grid.length - 1; row++) {
    for (let a = row * count; a < (row + 1) * count - 1; a++) {
      i.push(a, a + 1); j.push(a + count, a + count); k.push(a + 1, a + count + 1);
    }
  }
  const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  return {
    type: "mesh3d", x, y, z, i, j, k, flatshading: true, hoverinfo: "skip",
    lighting: { ambient: 0.62, diffuse: 0.55, specular: 0.08, roughness: 0.7, fresnel: 0, facenormalsepsilon: 0, vertexnormalsepsilon: 0 },
    lightposition: { x: 2000, y: 10000, z: 3000 },
  };
}

function hullTraces(hull) {
  // Port sheer to starboard sheer. A transom is closed by a row of points on the centreline.
  const rows = hull.x.map((x, i) => ({ x, y: mirrored(hull.y[i], -1), z: mirrored(hull.z[i], 1) }));
  const closed = (row) => ({ ...row, y: row.y.map(() => 0) });
  const skin = gridMesh([closed(rows[0]), ...rows, closed(rows.at(-1))].map((row) => row.y.map((y, j) => [row.x, y, row.z[j]])));
  const [x, y, z] = hull.lines, [[, , low]] = hull.box, high = hull.sheer, reach = Math.max(high, -low);
  const frames = {
    type: "scatter3d", mode: "lines", x: [...x, ...x], y: [...y, ...y.map((v) => v && -v)], z: [...z, ...z],
    line: { color: "#5a3d14", width: 2.5 }, hoverinfo: "skip",
  };
  const paint = {
    intensity: skin.z, cmin: -reach, cmax: reach, showscale: false,
    colorscale: [[0, "#2f7fbd"], [0.499, "#2f7fbd"], [0.501, "#f0b75e"], [1, "#f0b75e"]],
  };
  const placed = (trace, inset) => ({
    ...trace,
    y: trace.y.map((v) => (v === null ? v : hull.aside + v * (1 - inset))),
    z: trace.z.map((v) => (v === null ? v : v + inset * (high - v))),
  });
  // A lining keeps the blue of the bottom from looking like water in the boat.
  const lining = { ...skin, color: "#f3d5a0" };
  // Deck, cockpit and paddler come as one side of each.
  const parts = hull.parts.flatMap(({ colour, points }) => {
    const other = points.map((row) => row.map(([along, across, up]) => [along, -across, up]).reverse());
    return [points, other].map((grid) => placed({ ...gridMesh(grid), color: colour }, 0));
  });
  return [placed({ ...skin, ...paint }, 0), placed(lining, 0.02), placed(frames, 0), placed(frames, 0.028), ...parts];
}

function hullPlot(plot, width, printing) {
  const [low, high] = plot.spec.box, pad = 0.01 * (high[0] - low[0]);
  const size = high.map((end, index) => end - low[index] + 2 * pad);
  const height = printing ? 250 : Math.min(Math.max(0.42 * width, 220), 380);
  // The field of view is set by the frame's height, so the hull's size in the scene follows the frame's shape.
  const scale = Math.min(Math.min((2.9 * width) / height, 6) / size[0], 1.6 / plot.spec.breadth, 1.75 / size[2]);
  const scene = { aspectmode: "manual", aspectratio: {}, dragmode: "turntable", hovermode: false };
  scene.camera = { eye: { x: 2.5, y: -3.1, z: 1.25 }, center: { x: 0.14 * scale * size[0], y: 0, z: -0.1 } };
  for (const [index, key] of ["x", "y", "z"].entries()) {
    scene[`${key}axis`] = { visible: false, range: [low[index] - pad, high[index] + pad] };
    scene.aspectratio[key] = scale * size[index];
  }
  plot.traces ??= plot.spec.hulls.flatMap(hullTraces);
  return [plot.traces, { width, height, scene, uirevision: "kept", margin: { l: 0, r: 0, t: 0, b: 0 } }];
}

const hasWebGl = Boolean(document.createElement("canvas").getContext("webgl"));

function draw(plot, printing = false) {
  if (plot.spec.hulls && !hasWebGl) {
    plot.element.textContent = "This browser cannot draw in 3D (WebGL is off). The lines below show the same hull.";
    return null;
  }
  const width = printing ? PAPER_WIDTH : plot.element.clientWidth;
  const [data, layout] = (plot.spec.hulls ? hullPlot : flatPlot)(plot, width, printing);
  const font = { family: getComputedStyle(document.body).fontFamily, size: width < 700 ? 11 : 12.5, color: MUTED };
  const clear = "rgba(255,255,255,0)", modebar = { bgcolor: clear, color: MUTED, activecolor: INK };
  Object.assign(layout, { font, modebar, showlegend: false, paper_bgcolor: clear, plot_bgcolor: clear });
  return Plotly.react(plot.element, data, layout, {
    displaylogo: false, typesetMath: false, scrollZoom: false, displayModeBar: touch ? false : "hover",
    modeBarButtons: [plot.spec.hulls ? ["zoom3d", "tableRotation", "toImage"] : ["resetScale2d", "toImage"]],
  });
}

async function drawAll() {
  document.body.removeAttribute("data-drawn");
  for (const plot of plots) {
    await draw(plot);
    await new Promise((resume) => setTimeout(resume)); // The page can be read and scrolled meanwhile.
  }
  document.body.dataset.drawn = system();
}

for (const choice of document.getElementsByName("units")) choice.addEventListener("change", drawAll);
for (const key of document.querySelectorAll(".legend button")) {
  key.addEventListener("click", () => {
    const plot = plots.find(({ element }) => element.id === key.dataset.plot), shown = key.getAttribute("aria-pressed") !== "true";
    key.setAttribute("aria-pressed", shown);
    for (const index of JSON.parse(key.dataset.traces)) plot.hidden[shown ? "delete" : "add"](index);
    draw(plot);
  });
}
let drawnWidth = innerWidth, waiting;
addEventListener("resize", () => {
  // A phone's address bar changes the height at every scroll.
  if (innerWidth === drawnWidth || matchMedia("print").matches) return;
  drawnWidth = innerWidth;
  clearTimeout(waiting);
  waiting = setTimeout(drawAll, 150);
});
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details.printed")) details.open = true;
  for (const plot of plots) draw(plot, true);
});
addEventListener("afterprint", drawAll);
drawAll();
