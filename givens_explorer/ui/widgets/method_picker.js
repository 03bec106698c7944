// A tick box for each method. Of those that are folded, only the chosen show until More is pressed.

import { build, part, write } from "../shell/browser/dom.js"
import { keepKeys } from "../shell/browser/notebook.js"
import { Retry } from "../shell/connection/retry.js"

/** @typedef {object} Box
 * @property {string} name
 * @property {string} label
 * @property {string} summary
 * @property {"paper" | "ours" | "yours"} origin
 * @property {boolean} folded
 * @property {string} color
 * @property {boolean} ticked
 * @property {string} unfit why it cannot take the target, if it cannot */

const PICKER = `<div class="methods">
  <fieldset name="paper"><legend>Methods from the paper</legend></fieldset>
  <fieldset name="yours"><legend>Yours</legend></fieldset>
  <fieldset name="ours"><legend>Ours</legend><button type="button"></button></fieldset>
</div>`
const BOX = `<label><input type="checkbox"><span></span><small></small></label>`

/** @param {{model: Model<{boxes: Box[], heard: number}>}} component */
export function render({ model }) {
  const root = build(PICKER)
  const more = part(root, "button")
  const patience = new Retry(model, 3000) // for a message that the server never answers
  /** @type {Map<string, HTMLElement>} */
  const labels = new Map()
  /** Those that stay in view though unticked, so that none vanishes under the hand or unexplained.
   * @type {Set<string>} */
  const lingering = new Set()
  let unfolded = false
  let sent = 0 // what `heard` will be once every click has been answered

  /** @param {string} name */
  function newLabel(name) {
    const label = build(BOX)
    const input = part(label, "input", HTMLInputElement)
    input.onchange = () => {
      lingering.add(name)
      sent = Math.max(sent, model.heard) + 1
      model.send_msg({ method: name, ticked: input.checked })
      patience.start(() => {
        sent = 0
        show()
      })
    }
    labels.set(name, label)
    return label
  }

  /** @param {Box} box */
  function showBox({ name, label: text, summary, origin, folded, color, ticked, unfit }) {
    const label = labels.get(name) ?? newLabel(name)
    const input = part(label, "input", HTMLInputElement)
    const group = part(root, `[name=${origin}]`)
    if (label.parentElement !== group) group.insertBefore(label, group.querySelector("button"))
    if (input.checked && unfit) lingering.add(name)
    if (model.heard >= sent) input.checked = ticked
    input.disabled = Boolean(unfit) && !ticked
    write(part(label, "span"), text)
    write(part(label, "small"), unfit)
    label.title = summary
    label.style.setProperty("--color", color)
    label.hidden = folded && !(unfolded || ticked || lingering.has(name))
  }

  function show() {
    if (model.heard >= sent) patience.stop()
    model.boxes.forEach(showBox)
    write(more, unfolded ? "Fewer" : "More")
    more.title = unfolded ? "Fold our other methods away." : "Show our other methods."
    more.ariaExpanded = String(unfolded)
    more.hidden = !unfolded && !root.querySelector("label[hidden]")
  }

  more.onclick = () => {
    unfolded = !unfolded
    lingering.clear()
    show()
  }
  keepKeys(root)
  model.on(["boxes", "heard"], show)
  show()
  return root
}
