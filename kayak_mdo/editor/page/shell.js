// Which of the pages is in view, and passing messages.

import { byId } from "./dom.js";

let fading;

/** `view` is "person", "start", "reading" or "editor". */
export function showView(view) {
  if (document.body.dataset.view === view) return;
  document.body.dataset.view = view;
  for (const id of [view, "control-list", "outputs"]) byId(id).scrollTop = 0;
}

/** A message at the foot of the page. Bad news stays until it is clicked away, or replaced. */
export function toast(text, isBad = false) {
  clearTimeout(fading);
  byId("toast").textContent = text;
  byId("toast").classList.toggle("bad", isBad);
  if (!isBad)
    fading = setTimeout(() => {
      byId("toast").textContent = "";
    }, 7000);
}

byId("toast").addEventListener("click", () => toast(""));
addEventListener("keydown", ({ key }) => key === "Escape" && toast(""));
