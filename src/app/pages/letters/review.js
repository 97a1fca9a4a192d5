// Leafing through the proofs loads the page again. The focus stays on the control that did it.
const KEY = "leafed with";

document.getElementById(sessionStorage.getItem(KEY) ?? "")?.focus({ preventScroll: true });
sessionStorage.removeItem(KEY);
for (const control of document.querySelectorAll(".leaf :is(a, button)")) {
  control.addEventListener("click", () => sessionStorage.setItem(KEY, control.id));
}
