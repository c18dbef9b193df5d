// The connection to the server, which holds the design. The page only asks and shows.

const socket = new WebSocket(new URL("socket", import.meta.url).href.replace(/^http/, "ws"));
const listeners = new Map();
const pageName = Math.random().toString(36).slice(2);
let requests = 0,
  gestures = 0;

export const address = (path) => new URL(path, import.meta.url).href;

/** Listens for one type of the server's messages, or for "open" or "close". */
export function on(type, listener) {
  listeners.set(type, [...(listeners.get(type) ?? []), listener]);
}

const tell = (message) => listeners.get(message.type)?.forEach((listener) => listener(message));
socket.addEventListener("open", tell);
socket.addEventListener("close", tell);
socket.addEventListener("message", ({ data }) => tell(JSON.parse(data)));

/** Sends a request, and gives its id. The answer names that id as its `request`. */
export function send(type, content = {}) {
  const id = `${pageName}-${++requests}`;
  if (socket.readyState !== WebSocket.OPEN) return id;
  socket.send(JSON.stringify({ type, id, ...content }));
  document.body.dataset.waiting = id; // The page shows that it was heard, however long the answer takes.
  return id;
}

// Requests are answered in turn, so once the latest is done, all are.
on("done", ({ request }) => request === document.body.dataset.waiting && delete document.body.dataset.waiting);
on("close", () => delete document.body.dataset.waiting);

/** Names one drag. The server drops its stale moves, and undoes it as a whole. */
export const newGesture = () => `${pageName}-${++gestures}`;

/** Names the gesture of a key press: presses in quick succession on one element are one drag. */
export function keyGesture(element) {
  if (!(performance.now() - element.pressedAt < 700)) element.gesture = newGesture();
  element.pressedAt = performance.now();
  return element.gesture;
}
