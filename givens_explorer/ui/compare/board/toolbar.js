// What is varied and measured, and how far the runs have got.

import { build, part, write } from "../../shell/browser/dom.js"

/**
 * @typedef {object} ToolbarState
 * @property {Record<string, string>} variables
 * @property {string} vary
 * @property {string} values
 * @property {boolean} can_edit_values
 * @property {Record<string, string>} measures
 * @property {string} measure
 * @property {string} status
 * @property {number} share
 * @property {string} button
 */

const DOUBLE_CLICK = 500 // milliseconds

/** @param {{model: Model<ToolbarState>}} component */
export function render({ model }) {
  const root = build(`<div class="controls toolbar">
    <label title="The setting that goes along the axis.">Vary <select class="vary"></select></label>
    <label class="over" title="Numbers with commas between them. What is done is kept.">
      over <input aria-label="Values" maxlength="1000" spellcheck="false" autocomplete="off">
    </label>
    <label title="What the methods are judged by. Lower is better.">
      Measure <select class="measure"></select>
    </label>
    <div class="progress">
      <span class="status"></span><progress aria-label="Runs done"></progress>
      <button type="button"></button>
    </div>
  </div>`)
  const vary = part(root, ".vary", HTMLSelectElement)
  const measure = part(root, ".measure", HTMLSelectElement)
  const values = part(root, "input", HTMLInputElement)
  const button = part(root, "button", HTMLButtonElement)
  vary.onchange = () => model.send_msg({ type: "vary", value: vary.value })
  measure.onchange = () => model.send_msg({ type: "measure", value: measure.value })
  values.onchange = () => model.send_msg({ type: "values", value: values.value })
  let pressed = -Infinity
  button.onclick = ({ detail: clicks, timeStamp }) => {
    // By the second click of a double one, Stop has become Start, or Start has become Stop.
    if (clicks > 1 || timeStamp - pressed < DOUBLE_CLICK) return
    pressed = timeStamp
    model.send_msg({ type: "press", value: model.button })
  }
  root.onkeydown = (event) => event.stopPropagation() // or JupyterLab takes keys for commands

  function showQuestion() {
    offer(vary, model.variables, model.vary)
    values.value = model.values
    values.disabled = !model.can_edit_values
  }

  function showProgress() {
    write(part(root, ".status"), model.status)
    part(root, "progress", HTMLProgressElement).value = model.share
    write(button, model.button || "Stop")
    button.disabled = !model.button
    button.classList.toggle("play", model.button === "Start")
  }

  const showMeasure = () => offer(measure, model.measures, model.measure)
  model.on(["variables", "vary", "values", "can_edit_values", "heard"], showQuestion)
  addEventListener("popstate", showQuestion) // which drops values that were only typed
  model.on("remove", () => removeEventListener("popstate", showQuestion))
  model.on("measure", showMeasure)
  model.on(["status", "share", "button"], showProgress)
  showQuestion()
  showMeasure()
  showProgress()
  return root
}

/**
 * @param {HTMLSelectElement} menu
 * @param {Record<string, string>} labels
 * @param {string} chosen
 */
function offer(menu, labels, chosen) {
  menu.replaceChildren(...Object.entries(labels).map(([name, label]) => new Option(label, name)))
  menu.value = chosen
}
