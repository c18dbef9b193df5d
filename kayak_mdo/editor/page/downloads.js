// Saving the design, and the dialog that offers the report and the workshop's files.

import { byId, html, listItems } from "./dom.js";
import { address, on, send } from "./link.js";
import { toast } from "./shell.js";

const dialog = byId("downloads"),
  choices = byId("download-choices"),
  said = byId("download-said");
let wanted = null; // Every open page hears of a download, and only the one that asked takes it.

export function download(kind) {
  said.replaceChildren(html("p", {}, "Writing the file…"));
  wanted = send("download", { kind, choices: Object.fromEntries(new FormData(choices)) });
}

/** Shows a problem in the dialog, if that is where it arose. */
export function showDownloadProblem({ request, text }) {
  if (request === wanted && dialog.open) said.replaceChildren(html("p", { class: "alarm" }, text));
  return request === wanted && dialog.open;
}

on("layout", ({ downloads }) => {
  const button = ({ kind, title, text, format }) =>
    html(
      "button",
      { class: "card", "data-key": kind, onclick: () => download(kind) },
      html("b", {}, title),
      html("small", {}, format),
      html("span", {}, text),
    );
  byId("download-kinds").replaceChildren(...downloads.map(button));
  for (const field of choices.elements)
    field.parentElement.hidden = !downloads.some(({ fields }) => fields.includes(field.name));
});

on("figures", ({ verdict: { state, title } }) => {
  byId("download-caution").textContent = ["optimal", "met"].includes(state)
    ? ""
    : `${title}. Think twice before you build from it.`;
});

on("units", ({ chosen }) => {
  choices.elements.units.value = ["metric", "kmh"].includes(chosen) ? "mm" : "in";
});

on("download", ({ request, name, summary, warnings }) => {
  if (request !== wanted) return;
  html("a", { href: address("download"), download: name }).click();
  if (dialog.open) said.replaceChildren(html("p", {}, summary), html("ul", { class: "warnings" }, listItems(warnings)));
  else toast(summary);
});

byId("download").addEventListener("click", () => {
  said.replaceChildren();
  dialog.showModal();
});
byId("close-downloads").addEventListener("click", () => dialog.close());
dialog.addEventListener("close", () => send("stop"));
choices.addEventListener("submit", (event) => event.preventDefault());
