// The choices of what the cards and the charts show.

import { build, part } from "../../shell/browser/dom.js"

/** @typedef {{view: View, matched: boolean, along: string, log: boolean}} Choices */

/**
 * @param {string} name
 * @param {Record<string, [label: string, tooltip: string]>} choices
 */
function either(name, choices) {
  const labels = Object.entries(choices).map(
    ([value, [label, tooltip]], n) => `<label title="${tooltip}">
      <input type="radio" name="${name}" value="${value}" ${n ? "" : "checked"}>${label}</label>`,
  )
  return `<div class="either" role="radiogroup" aria-label="${name}">${labels.join("")}</div>`
}

const OPTIONS = `<form class="options">
  ${either("view", {
    residual: ["Residual", "R, what is left of the matrix."],
    symmetric: ["VᵀSV", "How well the product V diagonalises S, which is what Jacobi sees."],
    wiring: ["Wiring", "The product itself: a wire per row, and a cross per rotation."],
  })}
  <label class="switch" title="Order the columns so that success looks like a diagonal.">
    <input type="checkbox" role="switch" name="matched" checked>Match columns</label>
  ${either("along", {
    rotations: ["Rotations", "Count rotations along the x axis."],
    seconds: ["Seconds", "Count each method’s own time along the x axis."],
  })}
  ${either("scale", {
    linear: ["Linear", "A linear y axis."],
    log: ["Log", "A logarithmic y axis."],
  })}
</form>`

export class Options {
  root = /** @type {HTMLFormElement} */ (build(OPTIONS))

  /** @returns {Choices} */
  get choices() {
    const { view, matched, along, scale } = this.root
    return {
      view: view.value,
      matched: matched.checked,
      along: along.value,
      log: scale.value === "log",
    }
  }

  /** @param {Partial<Choices>} some */
  set(some) {
    const { view, matched, along, log } = { ...this.choices, ...some }
    this.root.view.value = view
    this.root.matched.checked = matched
    this.root.along.value = along
    this.root.scale.value = log ? "log" : "linear"
    part(this.root, ".switch input").toggleAttribute("disabled", view !== "residual")
  }
}
