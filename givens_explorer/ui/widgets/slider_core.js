// A slider with one value in flight at a time, which the server never pulls from under the hand.

import { build, part } from "../shell/browser/dom.js"
import { keepKeys } from "../shell/browser/notebook.js"
import { Retry } from "../shell/connection/retry.js"

/** @typedef {{label: string, tooltip: string, show_value: boolean, eager: boolean}} Manner */
/** @typedef {Manner & Record<"start" | "end" | "step" | "value", number>} SliderState */

/** @param {Model<SliderState>} model
 * @param {(value: number) => void} [onShown] told each value that the slider shows */
export function slider(model, onShown) {
  const root = build(`<label class="controls slider"><span></span>
    <input type="range" aria-label="${model.label}"></label>`)
  root.title = model.tooltip
  const label = part(root, "span")
  const input = part(root, "input", HTMLInputElement)
  let waiting = false
  let moved = false
  let held = false
  const patience = new Retry(model, 3000)

  /** @param {number} value */
  function describe(value) {
    label.innerHTML =
      model.label + (model.show_value ? `: <b>${value.toLocaleString("en")}</b>` : "")
    const share = (value - model.start) / (model.end - model.start)
    input.style.setProperty("--done", model.show_value ? `${100 * share}%` : "0%")
    onShown?.(value)
  }
  function show() {
    Object.assign(input, { min: model.start, max: model.end, step: model.step })
    const inHand = waiting || moved || held
    if (!inHand) input.valueAsNumber = model.value
    describe(inHand ? input.valueAsNumber : model.value) // which may lie between two steps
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

  input.addEventListener("input", () => describe(input.valueAsNumber))
  input.addEventListener(model.eager ? "input" : "change", () => {
    moved = true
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
