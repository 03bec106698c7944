// A row of buttons. Each sends its label.

import { build, part } from "../shell/browser/dom.js"

/** @param {{model: Model<{tooltips: Record<string, string>, primary: string, locked: string[]}>}} component */
export function render({ model }) {
  const root = build(`<div class="controls"><div class="buttons plain"></div></div>`)
  const buttons = Object.entries(model.tooltips).map(([label, tooltip]) =>
    Object.assign(document.createElement("button"), {
      textContent: label,
      title: tooltip,
      className: label === model.primary ? "play" : "",
      onclick: () => model.send_msg(label),
    }),
  )
  part(root, ".buttons").append(...buttons)
  function show() {
    for (const button of buttons) button.disabled = model.locked.includes(button.textContent)
  }
  model.on("locked", show)
  show()
  return root
}
