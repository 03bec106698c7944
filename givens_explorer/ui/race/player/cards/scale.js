// The colour bar that the cards share.

/** @import { Scene } from "../player.js" */
import { build, part, write } from "../../../shell/browser/dom.js"
import { DECADES } from "./heatmap.js"

const SIZES = Array.from({ length: DECADES + 1 }, (_, n) => String(1 / 10 ** n))
const PHASES = ["π", "π/2", "0", "−π/2", "−π"]

export class Scale {
  root = build(`<div class="scale"><i></i><div class="bar"></div><div class="ticks"></div></div>`)
  #shown = ""

  /**
   * @param {Scene} scene
   * @param {boolean} links whether any card draws its wiring link by link
   */
  show({ view, theme, race }, links) {
    const { root } = this
    const { phases } = race.lineup
    const title = { residual: "|R|", symmetric: phases ? "|VᴴSV|" : "|VᵀSV|", wiring: "phase" }[
      view
    ]
    const [colors, ticks] = view === "wiring" ? [links && phases, PHASES] : [theme.ramp, SIZES]
    if (this.#shown === [title, colors, !phases].join()) return
    this.#shown = [title, colors, !phases].join()
    // A bar that came and went with the links would resize the cards, and so change their minds.
    root.hidden = view === "wiring" && !phases
    root.style.visibility = colors ? "" : "hidden"
    root.style.setProperty("--ramp", String(colors))
    write(part(root, "i"), title)
    part(root, ".ticks").replaceChildren(...ticks.map((tick) => build(`<span>${tick}</span>`)))
  }
}
