// Asks the preview twice a second whether a file was saved, and shows the result.
"use strict";

{
  const frame = document.getElementsByTagName("iframe")[0];
  const buttons = [...document.getElementsByTagName("button")];
  let shown = { build: 0, name: buttons[0].value };

  /** @type {(id: string, text: string) => void} */
  const say = (id, text) => {
    const element = document.getElementById(id);
    if (element) Object.assign(element, { textContent: text, hidden: text === "" });
  };

  /** @type {(build: number, name: string) => void} */
  const show = (build, name) => {
    const offset = name.endsWith(".html") && name === shown.name ? (frame.contentWindow?.scrollY ?? 0) : 0;
    frame.onload = () => offset > 0 && frame.contentWindow?.scrollTo(0, offset);
    frame.src = `${name}?${build}`;
    shown = { build, name };
    for (const button of buttons) button.ariaPressed = String(button.value === name);
  };

  /** @type {() => Promise<void>} */
  const poll = async () => {
    try {
      /** @type {{build: number, errors: string, warnings: string, status: string}} */
      const { build, errors, warnings, status } = await (await fetch("state")).json();
      if (build !== shown.build) {
        say("errors", errors);
        say("warnings", warnings);
        document.getElementsByTagName("details")[0].hidden = warnings === "";
        show(build, shown.name);
      }
      say("status", status);
    } catch {
      say("status", document.getElementById("status")?.dataset.stopped ?? "");
    }
    setTimeout(poll, 500);
  };

  for (const button of buttons) button.onclick = () => show(shown.build, button.value);
  poll();
}
