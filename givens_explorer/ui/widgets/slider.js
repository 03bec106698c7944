// A slider with one value in flight at a time, which the server never pulls from under the hand.

import { build, part } from "../shell/browser/dom.js"
import { keepKeys } from "../shell/browser/notebook.js"
import { Retry } from "../shell/connection/retry.js"

/** @typedef {{label: string, tooltip: string, show_value: boolean}} Labels */
/** @param {{model: Model<Labels & Record<"start" | "end" | "step" | "value", number>>}} component */
export function render({ model }) {
  const root = build(`<label class="controls slider"><span></span>
    <input type="range" aria-label="${model.label}"></label>`)
  root.title = model.tooltip
  const label = part(root, "span")
  const input = part(root, "input", HTMLInputElement)
  let waiting = false
  let moved = false
  let held = false
  const patience = new Retry(model, 3000)

  function describe() {
    const value = input.valueAsNumber
    label.innerHTML =
      model.label + (model.show_value ? `: <b>${value.toLocaleString("en")}</b>` : "")
    const share = (value - model.start) / (model.end - model.start)
    input.style.setProperty("--done", model.show_value ? `${100 * share}%` : "0%")
  }
  function show() {
    Object.assign(input, { min: model.start, max: model.end, step: model.step })
    if (!(waiting || moved || held)) input.valueAsNumber = model.value
    describe()
  }
  function send() {
    if (waiting || !moved) return
    waiting = true
    moved = false
    model.send_msg({ value: input.valueAsNumber })
    patience.start(release)
  }
  function release() {
    patience.stop()
    waiting = false
    send()
    show()
  }

  input.addEventListener("input", () => {
    moved = true
    describe()
    send()
  })
  for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
    input.addEventListener(type, () => {
      held = type === "pointerdown"
    })
  }
  keepKeys(input)
  model.on(["start", "end", "value"], show)
  model.on("heard", () => requestAnimationFrame(release))
  show()
  return root
}
