// The choices of what the cards and the charts show.

import { build, part, write } from "../../shell/browser/dom.js"

/** @typedef {{view: View, matched: boolean, tinted: boolean, along: string, log: boolean}} Choices */

/**
 * @param {string} name
 * @param {Record<string, [label: string, tooltip: string]>} choices
 */
function either(name, choices, kind = "") {
  const labels = Object.entries(choices).map(
    ([value, [label, tooltip]], n) => `<label title="${tooltip}">
      <input type="radio" name="${name}" value="${value}" ${n ? "" : "checked"}>${label}</label>`,
  )
  return `<div class="either ${kind}" role="radiogroup" aria-label="${name}">${labels.join("")}</div>`
}

const OPTIONS = `<form class="options">
  ${either("view", {
    residual: ["Residual", "R, what is left of the matrix."],
    symmetric: ["VᵀSV", "How well the product V diagonalises S, which is what Jacobi sees."],
    wiring: ["Wiring", "The product itself: a wire per row, and a cross per rotation."],
    graph: ["Graph", "Each rotation as a link between its two nodes, the recent ones bright."],
  })}
  <label class="switch" title="Order the columns so that success looks like a diagonal.">
    <input type="checkbox" role="switch" name="matched" checked>Match columns</label>
  <label class="switch tint" title="Colour each entry by its sign or phase, the stronger for a larger one.">
    <input type="checkbox" role="switch" name="tinted"><span>Signs</span></label>
  ${either(
    "along",
    {
      rotations: ["Rotations", "Count rotations along the x axis."],
      seconds: ["Seconds", "Count each method’s own time along the x axis."],
    },
    "for-charts",
  )}
  ${either(
    "scale",
    {
      linear: ["Linear", "A linear y axis."],
      log: ["Log", "A logarithmic y axis."],
    },
    "for-charts",
  )}
</form>`

export class Options {
  root = /** @type {HTMLFormElement} */ (build(OPTIONS))
  #flat = false

  constructor() {
    part(this.root, "label:has([value=graph])").hidden = true
  }

  /** @returns {Choices} */
  get choices() {
    const { view, matched, tinted, along, scale } = this.root
    return {
      view: view.value,
      matched: matched.checked,
      tinted: tinted.checked,
      along: along.value,
      log: scale.value === "log",
    }
  }

  /** @param {Partial<Choices>} some */
  set(some) {
    const { view, matched, tinted, along, log } = { ...this.choices, ...some }
    this.root.view.value = view
    this.root.matched.checked = matched
    this.root.tinted.checked = tinted
    this.root.along.value = along
    this.root.scale.value = log ? "log" : "linear"
    this.root.matched.disabled = view !== "residual"
    this.root.tinted.disabled = view === "wiring" || view === "graph"
  }

  /** Offer what suits a problem. A visitor's choice of signs lasts while the problems are alike.
   * @param {Lineup} lineup */
  suit({ drawable, complex, flat = false, play }) {
    part(this.root, "label:has([value=graph])").hidden = !drawable
    write(part(this.root, ".tint span"), complex ? "Phases" : "Signs")
    if (!drawable && this.choices.view === "graph") this.set({ view: "residual" })
    if (play || flat !== this.#flat) this.set({ tinted: flat })
    this.#flat = flat
  }
}
