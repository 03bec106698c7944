// A matrix's log magnitudes, with the last rotation's rows or columns marked.

/** @import { Surface, Theme } from "../canvas.js" */
/** @import { Replay } from "./replay.js" */
import { GUIDE } from "../canvas.js"

export const DECADES = 3 // of magnitude below 1 that have a colour; anything smaller is background

const PIXELS = 256 // at most, each way. Past that, a pixel shows the largest entry of its block.
const STUB = 6 // the length of a mark, outside the picture
const SIZE_BITS = 0x7fffffff // without its sign, a float's bits order as its magnitude does
const DROPPED_BITS = 17

/** The level of each float, by its leading bits. */
const LEVELS = Uint8Array.from({ length: 2 ** (31 - DROPPED_BITS) }, (_, leading) => {
  const [size] = new Float32Array(Int32Array.of((leading + 0.5) * 2 ** DROPPED_BITS).buffer)
  return Math.ceil(255 * Math.min(Math.max(1 + Math.log10(size) / DECADES, 0), 1))
})

/** A replay's levels. Its rows are pooled in bands, and only what has changed is pooled afresh. */
export class Heatmap {
  #bands

  /** @param {Replay} replay */
  constructor(replay) {
    this.replay = replay
    this.block = Math.ceil(replay.d / PIXELS)
    this.size = Math.ceil(replay.d / this.block)
    this.#bands = new Uint8Array(this.size * replay.d)
  }

  /** The pooled levels, with column k shown at place[k].
   * @param {Uint16Array} place */
  levels(place) {
    this.#refresh()
    const { size, block } = this
    const [bands, d] = [this.#bands, place.length]
    const levels = new Uint8Array(size * size)
    const pixel = place.map((k) => k / block)
    for (let band = 0; band < size; band++) {
      for (let k = 0; k < d; k++) {
        const at = band * size + pixel[k]
        levels[at] = larger(levels[at], bands[band * d + k])
      }
    }
    return levels
  }

  #refresh() {
    const { d, sizes, changedRows, changedColumns } = this.replay
    const [bits, bands, block] = [new Int32Array(sizes.buffer), this.#bands, this.block]
    const every = Int32Array.from(changedColumns.keys())
    const some = every.filter((k) => changedColumns[k])
    for (let band = 0; band < this.size; band++) {
      const [first, last] = [band * block, Math.min((band + 1) * block, d)]
      const columns = changedRows.subarray(first, last).includes(1) ? every : some
      for (let n = 0; n < columns.length; n++) {
        const k = columns[n]
        let most = 0
        for (let i = first; i < last; i++) most = larger(most, bits[i * d + k] & SIZE_BITS)
        bands[band * d + k] = LEVELS[most >> DROPPED_BITS]
      }
    }
    changedRows.fill(0)
    changedColumns.fill(0)
  }

  /**
   * @param {Surface} surface
   * @param {Theme} theme
   * @param {Uint16Array} place
   * @param {{rows: number[], columns: number[], color: string}} marks
   */
  paint(surface, theme, place, { rows, columns, color }) {
    const { d } = this.replay
    const side = surface.width - 2 * STUB
    const padded = (side * this.size * this.block) / d
    surface.shade(this.levels(place), this.size, theme.shades, [STUB, STUB, padded, padded])
    const [low, high] = [STUB, STUB + side]
    Object.assign(surface.pen, { strokeStyle: `${GUIDE}66`, lineWidth: 1 })
    surface.pen.strokeRect(low - 0.5, low - 0.5, side + 1, side + 1)
    const middle = (/** @type {number} */ index) => low + (side * (index + 0.5)) / d
    const across = (/** @type {number} */ from, /** @type {number} */ to) => [
      ...rows.map(middle).flatMap((y) => [from, y, to, y]),
      ...columns.map((k) => middle(place[k])).flatMap((x) => [x, from, x, to]),
    ]
    surface.segments(across(low, high), color, 1, 0.4)
    surface.segments([...across(0, low), ...across(high, high + STUB)], color, 4)
  }
}

/** The larger of two integers, with no branch: noise would make the processor guess it wrong.
 * @param {number} a
 * @param {number} b */
function larger(a, b) {
  return a - ((a - b) & ((a - b) >> 31))
}
