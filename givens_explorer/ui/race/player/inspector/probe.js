// The read-out: it marks what the pointer or the arrow keys are on, and says what that is.

/** @import { Picture } from "../cards/picture.js" */
import { build, part, write } from "../../../shell/browser/dom.js"
import { clamp } from "../views/geometry.js"

const CLEARANCE = { mouse: 14, touch: 36 } // pixels between the spot and the words

export class Probe {
  root = build(`<div class="probe" hidden>
    <svg aria-hidden="true"><path class="halo"/><path/></svg><div class="readout"></div>
  </div>`)
  /** What the keys have reached, for a screen reader. */
  voice = build(`<div class="voice" aria-live="polite"></div>`)
  /** @type {Picture | null} */
  #picture = null
  /** A pointer stays at its pixel while the picture moves.
   * @type {{x: number, y: number, touch: boolean} | null} */
  #pointer = null
  /** The keys stay on their spot. @type {Spot | null} */
  #spot = null

  /**
   * @param {Picture} picture
   * @param {{x: number, y: number, touch: boolean}} pointer
   */
  point(picture, pointer) {
    this.#picture = picture
    this.#pointer = pointer
    this.#spot = null
  }

  /** Move as the arrow keys do, and keep the spot in sight.
   * @param {Picture} picture
   * @param {number} right
   * @param {number} down */
  step(picture, right, down) {
    const from = picture === this.#picture ? this.#find() : null
    this.#picture = picture
    this.#pointer = null
    this.#spot = picture.drawing?.beside(from, right, down) ?? null
    const reading = this.reading()
    if (!reading) return
    picture.lens.reveal(reading)
    write(this.voice, reading.lines.join(". "))
  }

  /** @param {Picture} [picture] only if it is on this one */
  clear(picture) {
    if (!picture || picture === this.#picture) this.#picture = null
  }

  reading() {
    const spot = this.#find()
    return (spot && this.#picture?.drawing?.read(spot)) ?? null
  }

  show() {
    const { root } = this
    const [picture, reading] = [this.#picture, this.reading()]
    root.toggleAttribute("hidden", !(picture?.surface.width && reading))
    if (root.hidden || !picture || !reading) return
    const [words, svg] = [part(root, ".readout"), part(root, "svg", SVGElement)]
    write(words, reading.lines.join("\n"))
    for (const path of svg.children) path.setAttribute("d", reading.outline)
    const field = root.getBoundingClientRect()
    const { left, top, width, height } = picture.surface.canvas.getBoundingClientRect()
    const corner = { x: left - field.left, y: top - field.top }
    svg.style.cssText = `left: ${corner.x}px; top: ${corner.y}px; width: ${width}px; height: ${height}px`
    const anchor = this.#pointer ?? reading
    const x = corner.x + clamp(anchor.x, 0, width)
    const y = corner.y + clamp(anchor.y, 0, height)
    const gap = CLEARANCE[this.#pointer?.touch ? "touch" : "mouse"]
    const above = y - gap - words.offsetHeight
    const before = x - gap - words.offsetWidth
    const fits = x + gap + words.offsetWidth <= field.width
    words.style.translate = `${fits ? x + gap : Math.max(before, 0)}px ${above < 0 ? y + gap : above}px`
  }

  #find() {
    const pointer = this.#pointer
    return pointer ? (this.#picture?.drawing?.at(pointer.x, pointer.y) ?? null) : this.#spot
  }
}
