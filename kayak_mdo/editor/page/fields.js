// Fields that send what is typed in them, and show the server's objection beside themselves.

import { html, setText } from "./dom.js";
import { on, send } from "./link.js";

const asked = new Map(); // The latest request from each row's message, by that element.
let serial = 0;

export const problemLine = () => html("p", { class: "problem", id: `problem-${++serial}`, role: "alert" });

/** Sends a request whose failure is to be shown in `line`, and marked on `field`. Gives its id. */
export function ask(line, field, type, content) {
  asked.set(line, { id: send(type, content), field });
  return asked.get(line).id;
}

/** Whether a request from this row is still unanswered, so that the row must not be set back. */
export const isWaiting = (line) => asked.has(line);

function clearProblem(line) {
  setText(line, "");
  for (const field of line.parentElement?.querySelectorAll("[aria-invalid]") ?? [])
    field.removeAttribute("aria-invalid");
}

/** Shows a problem beside the field that caused it. Gives false if no field did. */
export function showProblem({ request, text }) {
  const [line, { field }] = [...asked].find(([, { id }]) => id === request) ?? [null, {}];
  if (!line) return false;
  asked.delete(line);
  setText(line, text);
  if (field?.type === "text") field.setAttribute("aria-invalid", "true");
  if (field?.type === "range" && !field.held) field.value = field.accepted;
  if (field?.type === "select-one") field.value = field.accepted;
  return true;
}

// Any design that is accepted puts every field right again.
on("figures", ({ request }) => {
  for (const [line, { id }] of asked) if (id === request) asked.delete(line);
  for (const line of document.querySelectorAll(".problem:not(:empty)")) clearProblem(line);
});

/** A text field for the setting `key`, or for some other `request`. Enter sends it, and Escape puts it back. */
export function textField(key, line, attributes, request = () => ["set", { key }]) {
  const field = html("input", {
    type: "text",
    autocomplete: "off",
    spellcheck: "false",
    "aria-describedby": line.id,
    ...attributes,
  });
  field.addEventListener("input", () => {
    field.typing = true;
  });
  field.addEventListener("focus", () => field.select());
  field.addEventListener("blur", () => {
    field.typing = false;
  });
  field.addEventListener("change", () => {
    field.typing = false;
    const [type, content] = request();
    ask(line, field, type, { ...content, text: field.value });
  });
  field.addEventListener("keydown", ({ key: pressed }) => {
    if (pressed !== "Escape") return;
    field.typing = false;
    field.value = field.accepted;
    clearProblem(line);
  });
  return field;
}

/** Gives a field the server's value, unless someone is typing in it. */
export function accept(field, value) {
  field.accepted = value;
  if (!field.typing && field.value !== String(value)) field.value = value;
}
