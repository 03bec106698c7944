// A button that sends its label, which the server changes.

import { build, part } from "../shell/browser/dom.js"

/** @param {{model: Model<{label: string, tooltip: string, locked: boolean}>}} component */
export function render({ model }) {
  const root = build(`<div class="controls plain"><button type="button"></button></div>`)
  const button = part(root, "button", HTMLButtonElement)
  button.onclick = (click) => {
    // By the second click of a double one, the button may offer the way back.
    if (click.detail <= 1) model.send_msg(model.label)
  }
  function show() {
    button.textContent = model.label
    button.title = model.tooltip
    button.disabled = model.locked
  }
  for (const name of ["label", "tooltip", "locked"]) model.on(name, show)
  show()
  return root
}
