// The boat afloat, in WebGL. The scene's x runs forward from midships, y to port and z up from the water.

import { html, redrawing } from "../dom.js";
import { KIND, VERTEX_FLOATS, buildMesh } from "./mesh.js";

const VERTEX_SHADER = `
attribute vec3 point, normal; attribute vec4 paint;
uniform mat3 camera; uniform vec4 lens; uniform float side, lift;
varying vec3 at, facing; varying vec4 coat;
void main() {
  at = point; coat = paint; facing = normal * vec3(1., side, 1.);
  // lens: the zoom across and up, the eye's distance, and the place of midships.
  vec3 seen = (point * vec3(1., side, 1.) - vec3(lens.w, 0., lift)) * camera;
  gl_Position = vec4(seen.xy * lens.xy, -seen.z / lens.z, 1. - seen.z / lens.z);
}`;

const FRAGMENT_SHADER = `
precision highp float;
uniform vec3 eye, openings[2], boat;
varying vec3 at, facing; varying vec4 coat;
const vec3 WATER = vec3(.36, .62, .78);
void main() {
  if (coat.x < -.5) { // The water: a shadow under the boat, and ripples that fade.
    float out_ = length(vec2((at.x - boat.x) / (boat.x * 1.08), at.y / (boat.y + boat.x * .13)));
    float alpha = .5 * (1. - smoothstep(.45, 1.5, out_)) * (1. + .13 * sin(out_ * 30.) * smoothstep(.7, 1., out_));
    gl_FragColor = vec4(WATER * alpha, alpha);
    return;
  }
  bool deck = abs(coat.x - ${KIND.deck}.) < .5, shell = abs(coat.x - ${KIND.shell}.) < .5;
  for (int i = 0; i < 2; i++) {
    vec2 oval = abs(vec2((at.x - openings[i].x) / openings[i].y, at.y / openings[i].z));
    if (deck && dot(oval * oval, oval) < 1.) discard;
  }
  vec3 opening = openings[0];
  vec3 n = normalize(gl_FrontFacing ? facing : -facing), sun = normalize(vec3(.35, -.5, .8));
  vec3 colour = coat.yzw;
  if (!gl_FrontFacing && (deck || shell)) colour = opening.y > .001 && opening.y < .7 * boat.x ? vec3(.42, .31, .2) : vec3(.98, .74, .42);
  colour *= .64 + .06 * n.z + .2 * max(dot(n, sun), 0.) + .2 * max(dot(n, eye), 0.);
  colour += .16 * pow(max(dot(n, normalize(sun + eye)), 0.), 40.);
  if (shell && gl_FrontFacing && boat.z > .5) colour = mix(colour, colour * WATER * 1.1, 1. - smoothstep(-.002, .002, at.z));
  gl_FragColor = vec4(colour, 1.);
}`;

const TURNS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };

export class Boat {
  constructor(canvas) {
    Object.assign(this, { canvas, boat: null, mesh: null, bearing: -1.05, elevation: 0.3, span: 0 });
    this.redraw = redrawing(canvas, () => this.boat && this.gl && this.draw());
    canvas.addEventListener("pointerdown", ({ pointerId, clientX, clientY }) => {
      canvas.setPointerCapture(pointerId);
      this.pointer = [clientX, clientY];
    });
    canvas.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (!canvas.hasPointerCapture(pointerId)) return;
      this.turn(clientX - this.pointer[0], clientY - this.pointer[1]);
      this.pointer = [clientX, clientY];
    });
    canvas.addEventListener("keydown", (event) => {
      if (!TURNS[event.key]) return;
      event.preventDefault();
      this.turn(...TURNS[event.key]);
    });
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => {
      this.prepare();
      this.show(this.boat);
    });
  }

  prepare() {
    const gl = (this.gl = this.canvas.getContext("webgl"));
    if (!gl) {
      this.canvas.replaceWith(
        html("p", { class: "no-webgl" }, "This browser cannot draw in 3D. The lines below show the same hull."),
      );
      return;
    }
    const program = (this.program = gl.createProgram());
    for (const [kind, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    for (const [name, size, first] of [
      ["point", 3, 0],
      ["normal", 3, 3],
      ["paint", 4, 6],
    ]) {
      const attribute = gl.getAttribLocation(program, name);
      gl.enableVertexAttribArray(attribute);
      gl.vertexAttribPointer(attribute, size, gl.FLOAT, false, 4 * VERTEX_FLOATS, 4 * first);
    }
    const names = ["camera", "lens", "side", "lift", "eye", "openings", "boat"];
    this.uniforms = Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(program, name)]));
  }

  show(boat) {
    if (this.gl === undefined) this.prepare();
    Object.assign(this, { boat, mesh: null });
    this.redraw();
  }

  turn(across, down) {
    this.bearing -= across / 160;
    this.elevation = Math.max(-1.2, Math.min(this.elevation + down / 160, 1.5));
    this.redraw();
  }

  /** Sends the boat's triangles to the graphics card, followed by the four corners of the water. */
  load() {
    const { gl } = this,
      mesh = (this.mesh = buildMesh(this.boat)),
      { length } = mesh;
    const water = [
      [-0.4, -0.6],
      [1.4, -0.6],
      [-0.4, 0.6],
      [1.4, 0.6],
    ].flatMap(([x, y]) => [x * length, y * length, 0, 0, 0, 1, -1, 0, 0, 0]);
    const vertices = new Float32Array(mesh.vertices.length + water.length);
    vertices.set(mesh.vertices);
    vertices.set(water, mesh.vertices.length);
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.DYNAMIC_DRAW);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, mesh.indices, gl.DYNAMIC_DRAW);
    // The frame stays while the boat fits it fairly well, so that a longer boat is seen to grow.
    if (1.06 * length > this.span || length < 0.72 * this.span) this.span = 1.14 * length;
  }

  draw() {
    const { gl, canvas, uniforms, bearing, elevation } = this;
    if (!this.mesh) this.load();
    const { mesh, span } = this,
      [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const [sinB, cosB, sinE, cosE] = [Math.sin(bearing), Math.cos(bearing), Math.sin(elevation), Math.cos(elevation)];
    const eye = [cosB * cosE, sinB * cosE, sinE],
      up = [-cosB * sinE, -sinB * sinE, cosE];
    const tall = span * Math.abs(up[0]) + 2 * mesh.halfBeam * Math.abs(up[1]) + 0.09 * span;
    const lift = Math.max(0.06, 0.23 * mesh.top),
      pixels = Math.min(width / span, height / Math.max(tall + lift - 0.06, 1.75 * mesh.top)); // To a metre.
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniforms.camera, false, [-sinB, cosB, 0, ...up, ...eye]);
    gl.uniform4f(uniforms.lens, (2 * pixels) / width, (2 * pixels) / height, 3 * span, mesh.length / 2);
    gl.uniform1f(uniforms.lift, lift);
    gl.uniform3fv(uniforms.eye, eye);
    gl.uniform3fv(uniforms.openings, mesh.openings);
    gl.uniform3f(uniforms.boat, mesh.length / 2, mesh.halfBeam, Number(this.boat.afloat));
    // The water goes behind everything, so that it never seems to be inside the boat.
    gl.disable(gl.DEPTH_TEST);
    gl.uniform1f(uniforms.side, 1);
    if (this.boat.afloat) gl.drawArrays(gl.TRIANGLE_STRIP, mesh.vertices.length / VERTEX_FLOATS, 4);
    gl.enable(gl.DEPTH_TEST);
    for (const [side, winding] of [
      [1, gl.CCW],
      [-1, gl.CW],
    ]) {
      gl.uniform1f(uniforms.side, side);
      gl.frontFace(winding);
      gl.drawElements(gl.TRIANGLES, side > 0 ? mesh.indices.length : mesh.mirrored, gl.UNSIGNED_SHORT, 0);
    }
  }
}
