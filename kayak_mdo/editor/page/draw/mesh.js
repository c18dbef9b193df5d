// One side of the boat as triangles. Each vertex is a point, its normal, and the paint that it takes.

import { floats } from "../dom.js";

// A paint is a kind of surface, which the shader knows, and a colour.
export const KIND = { shell: 0, deck: 1, plain: 2 };
const PAINT = {
  shell: [KIND.shell, 1, 0.98, 0.94],
  deck: [KIND.deck, 1, 0.62, 0.17],
  trim: [KIND.plain, 0.13, 0.19, 0.26],
  well: [KIND.plain, 0.8, 0.45, 0.11],
};
export const VERTEX_FLOATS = 10;
const CREASE = Math.cos((24 * Math.PI) / 180);
const COAMING = 0.022;

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
function unit([x, y, z]) {
  const size = Math.sqrt(x * x + y * y + z * z) || 1;
  return [x / size, y / size, z / size];
}

const chunks = (list, size) =>
  Array.from({ length: list.length / size }, (_, i) => [...list.slice(size * i, size * (i + 1))]);
const triples = (packed) => chunks(floats(packed), 3);

/** Rows of points, from a station's x and the packed half-breadths and heights of its section. */
function grid(x, packed) {
  const [y, z] = packed.map(floats),
    columns = y.length / x.length;
  return Array.from(x, (along, row) =>
    Array.from({ length: columns }, (_, column) => [along, y[row * columns + column], z[row * columns + column]]),
  );
}

/** Adds a grid, one strip between each two columns, so that a chine stays sharp and a round bilge smooth. */
function addSurface({ vertices, indices }, rows, paint, crease = CREASE) {
  const across = rows.map((row) => row.slice(1).map((point, column) => unit(minus(point, row[column]))));
  for (let strip = 0; strip < rows[0].length - 1; strip++) {
    const first = vertices.length / VERTEX_FLOATS;
    rows.forEach((row, i) => {
      const own = across[i][strip],
        [aft, forward] = [rows[Math.max(i - 1, 0)], rows[Math.min(i + 1, rows.length - 1)]];
      for (const side of [0, 1]) {
        const next = across[i][strip + 2 * side - 1] ?? own,
          column = strip + side;
        const smooth = own[0] * next[0] + own[1] * next[1] + own[2] * next[2] > crease;
        const tangent = smooth ? [own[0] + next[0], own[1] + next[1], own[2] + next[2]] : own;
        const [point, normal] = [row[column], unit(cross(tangent, minus(forward[column], aft[column])))];
        vertices.push(
          point[0],
          point[1],
          point[2],
          normal[0],
          normal[1],
          normal[2],
          paint[0],
          paint[1],
          paint[2],
          paint[3],
        );
      }
      const corner = first + 2 * i;
      if (i) indices.push(corner - 2, corner - 1, corner, corner - 1, corner + 1, corner);
    });
  }
}

function addCockpit(mesh, rim, floor) {
  const ring = (change) => rim.map((point) => change(point));
  const strip = (paint, ...rings) =>
    addSurface(
      mesh,
      rim.map((_, i) => rings.map((one) => one[i])),
      paint,
    );
  const middle = (rim[0][0] + rim.at(-1)[0]) / 2;
  const lip = (out, up) => ring(([x, y, z]) => [middle + (x - middle) * (1 + out / 2), y * (1 + out), z + up]);
  const height = floor === null ? COAMING : COAMING / 4;
  strip(PAINT.trim, lip(0.07, -0.006), lip(0.07, height), lip(-0.03, height), lip(-0.03, -0.006));
  if (floor !== null)
    strip(
      PAINT.well,
      rim,
      ring(([x, y]) => [x, 0.92 * y, floor]),
      ring(([x]) => [x, 0, floor]),
    );
}

/** The triangles of a `drawing` message, its sizes, and the cockpits' openings. */
export function buildMesh(boat) {
  const x = floats(boat.x),
    mesh = { vertices: [], indices: [] };
  const shell = grid(x, boat.shell),
    deck = boat.deck && grid(x, boat.deck);
  addSurface(mesh, shell, PAINT.shell);
  if (deck) addSurface(mesh, deck, PAINT.deck);
  for (const end of [0, x.length - 1]) {
    const edge = [...shell[end], ...(deck?.[end] ?? [])],
      centre = edge.map(([along, , z]) => [along, 0, z]);
    addSurface(mesh, end ? [edge, centre] : [centre, edge], PAINT.shell); // A transom, if there is one.
  }
  const gunwale = (out, up) => shell.map((row) => row.at(-1)).map(([along, y, z]) => [along, y + out, z + up]);
  const rails = [gunwale(0.001, -0.012), gunwale(0.005, -0.008), gunwale(0.005, 0.003), gunwale(-0.004, 0.004)];
  addSurface(
    mesh,
    shell.map((_, i) => rails.map((rail) => rail[i])),
    PAINT.trim,
  );

  const rims = boat.rims.map(triples);
  for (const rim of rims) addCockpit(mesh, rim, boat.floor);
  // The middle, half length and half width of each opening. One that is not there cuts nothing.
  const openings = [rims[0], rims[1]].flatMap((rim) =>
    rim
      ? [(rim[0][0] + rim.at(-1)[0]) / 2, (rim.at(-1)[0] - rim[0][0]) / 2, Math.max(...rim.map(([, y]) => y))]
      : [0, 1e-6, 1e-6],
  );

  let top = 0;
  const addSolid = ({ colour, rows, points }) => {
    const all = triples(points),
      rgb = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 230);
    addSurface(mesh, chunks(all, all.length / rows), [KIND.plain, ...rgb], -1);
    top = Math.max(top, ...all.map(([, , z]) => z));
  };
  boat.crew.forEach(addSolid);
  const mirrored = mesh.indices.length; // What follows is drawn on one side only.
  boat.props.forEach(addSolid);

  const halfBeam = Math.max(...shell.map((row) => Math.max(...row.map(([, y]) => y))));
  return {
    vertices: new Float32Array(mesh.vertices),
    indices: new Uint16Array(mesh.indices),
    openings,
    mirrored,
    length: x.at(-1),
    halfBeam,
    top,
  };
}
