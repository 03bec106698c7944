// What a mouse, fingers and the keys do on a lane's picture.

/** @import { Picture } from "../cards/picture.js" */
/** @import { Player } from "../player.js" */

export const ZOOM_STEP = 2 // for a key, a button or a double click

const WHEEL_DOUBLING = { scroll: 240, pinch: 70 } // pixels of scrolling that double the zoom
const LINE_HEIGHT = 33 // pixels, for a wheel that counts in lines
const STRIDE = 10 // spots, for an arrow key with Shift
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, 0: 0 }

export class Gestures {
  /** The pointers that are down, and where. @type {Map<number, {x: number, y: number}>} */
  #held = new Map()
  /** Whether left and right move the read-out. After a click, they still step through the race. */
  #keyed = false

  /**
   * @param {Picture} picture
   * @param {Player} player
   */
  constructor(picture, player) {
    const { canvas } = picture.surface
    this.picture = picture
    this.player = player
    canvas.tabIndex = 0
    /** @type {<Name extends keyof HTMLElementEventMap>(name: Name, act: (event: HTMLElementEventMap[Name]) => void) => void} */
    const on = (name, act) => {
      canvas.addEventListener(name, act, { passive: false })
      canvas.addEventListener(name, player.redraw)
    }
    on("pointerdown", (event) => this.#press(event))
    on("pointermove", (event) => this.#move(event))
    on("pointerup", (event) => this.#held.delete(event.pointerId))
    on("pointercancel", (event) => {
      this.#held.delete(event.pointerId)
      player.probe.clear(picture)
    })
    // A finger's read-out stays, since the finger has to lift for it to be read.
    on("pointerleave", (event) => event.pointerType === "touch" || player.probe.clear(picture))
    on("wheel", (event) => this.#scroll(event))
    on("dblclick", (event) => {
      if (this.#enlarged) picture.lens.magnify(ZOOM_STEP, this.#pixelOf(event))
      else player.enlarge(picture.lane)
    })
    on("focus", () => {
      this.#keyed = canvas.matches(":focus-visible")
      if (this.#keyed) player.probe.step(picture, 0, 0)
    })
    on("blur", () => player.probe.clear(picture))
    on("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.#key(event)) return
      event.preventDefault()
      event.stopPropagation()
    })
  }

  get #enlarged() {
    return this.player.enlarged === this.picture.lane
  }

  /** @param {MouseEvent} event */
  #pixelOf({ clientX, clientY }) {
    const { left, top } = this.picture.surface.canvas.getBoundingClientRect()
    return { x: clientX - left, y: clientY - top }
  }

  /** @param {PointerEvent} event */
  #press(event) {
    this.#keyed = false
    if (this.#enlarged && event.button === 0) {
      this.picture.surface.canvas.setPointerCapture(event.pointerId)
      this.#held.set(event.pointerId, this.#pixelOf(event))
    }
    this.#move(event)
  }

  /** One pointer drags, and two pinch.
   * @param {PointerEvent} event */
  #move(event) {
    const { picture, player } = this
    const [now, before] = [this.#pixelOf(event), this.#held.get(event.pointerId)]
    const [, other] = [...this.#held].find(([id]) => id !== event.pointerId) ?? []
    if (before) {
      const share = 1 / this.#held.size
      picture.lens.pan(share * (now.x - before.x), share * (now.y - before.y))
      this.#held.set(event.pointerId, now)
    }
    if (before && other) {
      const apart = (/** @type {typeof now} */ { x, y }) => Math.hypot(x - other.x, y - other.y) + 1
      const between = { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 }
      picture.lens.magnify(apart(now) / apart(before), between)
      player.probe.clear()
    } else player.probe.point(picture, { ...now, touch: event.pointerType === "touch" })
  }

  /** A touchpad's pinch arrives as a wheel with Ctrl.
   * @param {WheelEvent} event */
  #scroll(event) {
    if (!this.#enlarged) return
    event.preventDefault()
    const pixels = event.deltaY * (event.deltaMode ? LINE_HEIGHT : 1)
    const doubling = WHEEL_DOUBLING[event.ctrlKey ? "pinch" : "scroll"]
    this.picture.lens.magnify(2 ** (-pixels / doubling), this.#pixelOf(event))
  }

  /** Returns whether the key was one of the picture's.
   * @param {KeyboardEvent} event */
  #key({ key, shiftKey }) {
    const { picture, player } = this
    if (key in ARROWS) {
      const [right, down] = ARROWS[key].map((step) => step * (shiftKey ? STRIDE : 1))
      this.#keyed ||= down !== 0
      if (this.#keyed) player.probe.step(picture, right, down)
      return this.#keyed
    }
    if (key === "Enter") player.enlarge(this.#enlarged ? null : picture.lane)
    else if (key in ZOOM_KEYS && this.#enlarged) {
      picture.lens.magnify(ZOOM_KEYS[key], player.probe.reading() ?? undefined)
      if (this.#keyed) player.probe.step(picture, 0, 0)
    } else return false
    return true
  }
}
