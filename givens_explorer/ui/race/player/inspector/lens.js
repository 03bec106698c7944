// Which part of a picture is in sight: its zoom and its pan.

import { clamp } from "../views/geometry.js"

const EDGE = 24 // pixels between a spot that is brought into sight and the edge

/** `aspect` is width over height; without one, the picture is stretched over its room.
 * `closest` is the largest zoom across, and down.
 * @typedef {{aspect?: number, closest: number[]}} Shape */

export class Lens {
  zoom = 1
  /** The point of the picture, from 0 to 1 each way, that lies in the middle of the room. */
  middle = [0.5, 0.5]
  /** @type {Rect} */
  #room = { left: 0, top: 0, width: 1, height: 1 }
  /** Where the whole picture lies. */
  box = this.#room
  /** The part of that which is in the room. */
  seen = this.#room
  /** @type {Shape} */
  #shape = { closest: [1, 1] }

  get closest() {
    return Math.max(...this.#shape.closest, 1)
  }

  reset() {
    this.zoom = 1
    this.frame()
  }

  /** Work out `box` and `seen`. */
  frame(room = this.#room, shape = this.#shape) {
    this.#room = room
    this.#shape = shape
    this.zoom = clamp(this.zoom, 1, this.closest)
    const { aspect = room.width / room.height, closest } = shape
    const zooms = closest.map((most) => clamp(most, 1, this.zoom))
    const fitted = Math.min(room.width, room.height * aspect)
    const [width, height] = [fitted * zooms[0], (fitted / aspect) * zooms[1]]
    this.middle = this.middle.map((at, n) => clamp(at, 0.5 / zooms[n], 1 - 0.5 / zooms[n]))
    const left = room.left + room.width / 2 - this.middle[0] * width
    const top = room.top + room.height / 2 - this.middle[1] * height
    this.box = { left, top, width, height }
    const [x, y] = [Math.max(left, room.left), Math.max(top, room.top)]
    this.seen = {
      left: x,
      top: y,
      width: Math.min(left + width, room.left + room.width) - x,
      height: Math.min(top + height, room.top + room.height) - y,
    }
  }

  /** Zoom, and keep still what lies under a pixel.
   * @param {number} factor
   * @param {{x: number, y: number}} [about] by default, the middle of the room */
  magnify(factor, about) {
    const [before, room] = [this.box, this.#room]
    const { x, y } = about ?? { x: room.left + room.width / 2, y: room.top + room.height / 2 }
    this.zoom *= factor
    this.frame()
    const { left, top, width, height } = this.box
    this.pan(
      x - (left + ((x - before.left) * width) / before.width),
      y - (top + ((y - before.top) * height) / before.height),
    )
  }

  /** Move the picture by some pixels.
   * @param {number} right
   * @param {number} down */
  pan(right, down) {
    const [x, y] = this.middle
    this.middle = [x - right / this.box.width, y - down / this.box.height]
    this.frame()
  }

  /** Pan no further than brings a pixel into sight.
   * @param {{x: number, y: number}} pixel */
  reveal({ x, y }) {
    const { left, top, width, height } = this.#room
    this.pan(
      clamp(x, left + EDGE, left + width - EDGE) - x,
      clamp(y, top + EDGE, top + height - EDGE) - y,
    )
  }
}
