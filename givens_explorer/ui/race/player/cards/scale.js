// The colour bar that the cards share.

/** @import { Scene } from "../player.js" */
import { build, part, write } from "../../../shell/browser/dom.js"
import { Surface } from "../canvas.js"
import { HUE_BITS, hueOf, tintsOf } from "../colors.js"
import { DECADES } from "../views/heatmap.js"

const SIZES = Array.from({ length: DECADES }, (_, n) => String(1 / 10 ** n))
const TICKS = {
  size: [...SIZES, String(1 / 10 ** DECADES)],
  sign: [...SIZES, "0", ...SIZES.map((size) => `−${size}`).reverse()],
  phase: ["π", "π/2", "0", "−π/2", "−π"],
}
/** Each bar's level, by the share of the way from its low end.
 * @type {Record<keyof typeof TICKS, (share: number) => number>} */
const BARS = {
  size: (share) => Math.ceil(255 * share),
  sign: (share) => tintedLevel(Math.abs(2 * share - 1), share < 0.5 ? Math.PI : 0),
  phase: (share) => tintedLevel(1, Math.PI * (2 * share - 1)),
}

export class Scale {
  root = build(`<div class="scale"><i></i><div class="bar"></div><div class="ticks"></div></div>`)
  /** @type {unknown[]} */
  #shown = []

  /** @param {() => void} onResize */
  constructor(onResize) {
    this.surface = new Surface(onResize)
    this.surface.canvas.ariaHidden = "true"
    part(this.root, ".bar").append(this.surface.canvas)
  }

  /**
   * @param {Scene} scene
   * @param {boolean} links whether any card draws its wiring link by link
   */
  show({ view, theme, race, tinted, pixelRatio }, links) {
    const { root, surface } = this
    const { complex, phases } = race.lineup
    const state = [view, theme, phases, tinted, links, surface.width, surface.height, pixelRatio]
    if (state.every((value, n) => value === this.#shown[n])) return
    this.#shown = state
    // A bar that came and went with the links would resize the cards, and so change their minds.
    root.hidden = view === "graph" || (view === "wiring" && !complex)
    root.style.visibility = view === "wiring" && !links ? "hidden" : ""
    const coloured = phases && (tinted || view === "wiring")
    const kind = coloured ? (complex ? "phase" : "sign") : "size"
    const matrix = view === "residual" ? "R" : complex ? "VᴴSV" : "VᵀSV"
    write(part(root, "i"), { size: `|${matrix}|`, sign: matrix, phase: "phase" }[kind])
    part(root, ".ticks").replaceChildren(
      ...TICKS[kind].map((text) => build(`<span>${text}</span>`)),
    )
    if (!surface.width) return
    const { width, height } = surface
    const levels = Uint16Array.from({ length: 256 }, (_, n) => BARS[kind](n / 255))
    const upright = height > width
    if (upright) levels.reverse()
    surface.clear(pixelRatio)
    const shades = coloured ? tintsOf(phases) : theme.shades
    surface.shade(levels, upright ? 1 : levels.length, shades, { left: 0, top: 0, width, height })
  }
}

/**
 * @param {number} strength from 0 to 1
 * @param {number} phase
 */
function tintedLevel(strength, phase) {
  return (Math.round(255 * strength) << HUE_BITS) | hueOf(phase)
}
