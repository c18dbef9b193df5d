// Small helpers for building the page. Text only ever goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const icon = (name) => svg("svg", { class: "icon", "aria-hidden": "true" }, svg("use", { href: `#i-${name}` }));

/** One of a row of radio buttons. */
export const pill = (name, value, words) =>
  html("label", {}, html("input", { type: "radio", name, value }), html("span", {}, words));

/** Leaves an element alone if its text is right already, which spares the browser a layout. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Builds an element's children again only when the data that they show have changed. */
export function refill(element, data, build) {
  const mark = JSON.stringify(data);
  if (element.mark === mark) return;
  element.mark = mark;
  element.replaceChildren(...build(data).filter(Boolean));
}

export const listItems = (texts) => texts.map((text) => html("li", {}, text));

/** `numeric` marks the columns that are set flush right. */
export function table(headings, rows, numeric = headings.map(() => true)) {
  const line = ([first, ...rest]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, first),
      rest.map((cell, i) => html("td", { class: !numeric[i + 1] && "words" }, cell)),
    );
  const head = html(
    "tr",
    {},
    headings.map((cell, i) => html("th", { scope: "col", class: !numeric[i] && "words" }, cell)),
  );
  return html("table", {}, html("thead", {}, head), html("tbody", {}, rows.map(line)));
}

/** The server's packed 32-bit floats. */
export function floats(packed) {
  const text = atob(packed),
    bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

/** An SVG path through flat (x, y) pairs, in which anything but a number lifts the pen. */
export function pathOf(points, toX, toY) {
  let path = "",
    pen = "M";
  for (let i = 0; i < points.length; i += 2) {
    const drawn = Number.isFinite(points[i]) && Number.isFinite(points[i + 1]);
    if (drawn) path += `${pen}${toX(points[i]).toFixed(1)} ${toY(points[i + 1]).toFixed(1)}`;
    pen = drawn ? "L" : "M";
  }
  return path;
}

/** The least and greatest of every `stride`-th number, from `first` on, over several lists. */
export function extent(lists, first = 0, stride = 1) {
  let low = Infinity,
    high = -Infinity;
  for (const list of lists) {
    for (let i = first; i < list.length; i += stride) {
      if (list[i] === null) continue;
      if (list[i] < low) low = list[i];
      if (list[i] > high) high = list[i];
    }
  }
  return [low, high];
}

/** A function that asks for `draw` at the next frame, once however often it is called. A resize asks too. */
export function redrawing(element, draw) {
  let asked = false;
  const ask = () => {
    if (!asked)
      requestAnimationFrame(() => {
        asked = false;
        if (element.clientWidth) draw();
      });
    asked = true;
  };
  new ResizeObserver(ask).observe(element);
  return ask;
}

export const PIN_COLOURS = ["#b5446e", "#2a9470", "#7059b8", "#8c6a3f", "#35a8c9"];
