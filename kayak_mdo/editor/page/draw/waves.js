// The waves of a tow, from above, with the hull among them.

import { floats, html, pathOf } from "../dom.js";

const [TROUGH, STILL, CREST] = [
  [12, 58, 104],
  [104, 164, 206],
  [255, 255, 255],
];
const PIXELS = 900;

export function drawWaves(canvas, { box: [aft, forward, aside], columns, heights, outline }) {
  const shares = floats(heights),
    image = new ImageData(columns, shares.length / columns);
  shares.forEach((share, index) => {
    const [toward, part] = [share > 0 ? CREST : TROUGH, Math.abs(share) ** 0.7];
    image.data.set([...STILL.map((still, rgb) => still + part * (toward[rgb] - still)), 255], 4 * index);
  });
  const small = html("canvas", { width: image.width, height: image.height }),
    scale = PIXELS / (forward - aft);
  small.getContext("2d").putImageData(image, 0, 0);
  Object.assign(canvas, { width: PIXELS, height: Math.round(2 * aside * scale) });
  const pen = canvas.getContext("2d");
  pen.drawImage(small, 0, 0, canvas.width, canvas.height);
  pen.fillStyle = "#f2a03d";
  const side = (sign) =>
    pathOf(
      floats(outline),
      (x) => scale * (x - aft),
      (y) => scale * (aside - sign * y),
    );
  pen.fill(new Path2D(side(1) + side(-1)));
}
