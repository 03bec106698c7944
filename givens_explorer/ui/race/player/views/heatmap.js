// A matrix's log magnitudes, and its phases if wanted, pooled into as many pixels as there are.

/** @import { Replay } from "./replay.js" */
import { HUE_BITS, hueOf } from "../colors.js"

export const DECADES = 3 // of magnitude below 1 that have a colour; anything smaller is background

const NO_COLUMNS = new Uint16Array()
const DROPPED_BITS = 17
const DROPPED = 2 ** DROPPED_BITS - 1
const LEADING = 0x7fffffff - DROPPED // without its sign, a float's bits order as its magnitude does

/** The level of each float, by its leading bits. */
const LEVELS = Uint8Array.from({ length: 2 ** (31 - DROPPED_BITS) }, (_, leading) => {
  const [size] = new Float32Array(Int32Array.of((leading + 0.5) * 2 ** DROPPED_BITS).buffer)
  return Math.ceil(255 * Math.min(Math.max(1 + Math.log10(size) / DECADES, 0), 1))
})

/** A replay's levels. Its rows are pooled in bands, and only what has changed is pooled afresh. */
export class Heatmap {
  /** A pixel shows the largest of this many rows and columns. */
  block = 0
  /** Pixels each way. */
  size = 0
  #tinted = false
  #bands = new Uint16Array()
  #every

  /** @param {Replay} replay */
  constructor(replay) {
    this.replay = replay
    this.#every = inOrder(replay.d)
  }

  /**
   * @param {number} block
   * @param {boolean} tinted whether a level also holds its entry's hue: see `tintsOf`
   */
  pool(block, tinted) {
    if (block === this.block && tinted === this.#tinted) return
    this.block = block
    this.size = Math.ceil(this.replay.d / block)
    this.#tinted = tinted
    this.#bands = new Uint16Array(this.size * this.replay.d)
    this.replay.changedRows.fill(1)
  }

  /** The levels of some of the pixels, with column k shown at place[k].
   * @param {Uint16Array} place
   * @param {Rect} [part] */
  levels(place, part = { left: 0, top: 0, width: this.size, height: this.size }) {
    this.#refresh()
    const { left, top, width, height } = part
    const [bands, d, block] = [this.#bands, place.length, this.block]
    const columns = columnsOf(place).subarray(left * block, (left + width) * block)
    const levels = new Uint16Array(width * height)
    for (let row = 0; row < height; row++) {
      const band = (top + row) * d
      for (let pixel = 0, n = 0; pixel < width; pixel++) {
        const end = Math.min(n + block, columns.length)
        let most = 0
        while (n < end) most = larger(most, bands[band + columns[n++]])
        levels[row * width + pixel] = most
      }
    }
    return levels
  }

  #refresh() {
    const { replay, block } = this
    const { d, sizes, changedRows, changedColumns } = replay
    const [bits, bands, tinted] = [new Int32Array(sizes.buffer), this.#bands, this.#tinted]
    const every = this.#every
    const some = changedColumns.includes(1) ? every.filter((k) => changedColumns[k]) : NO_COLUMNS
    for (let band = 0; band < this.size; band++) {
      const [first, last] = [band * block, Math.min((band + 1) * block, d)]
      const columns = changedRows.subarray(first, last).includes(1) ? every : some
      for (let n = 0; n < columns.length; n++) {
        const k = columns[n]
        let most = first // the dropped bits carry the row in which the largest lies
        for (let i = first; i < last; i++) most = larger(most, (bits[i * d + k] & LEADING) | i)
        const level = LEVELS[most >> DROPPED_BITS]
        const hue = tinted && level ? hueOf(replay.phase(most & DROPPED, k)) : 0
        bands[band * d + k] = tinted ? (level << HUE_BITS) | hue : level
      }
    }
    changedRows.fill(0)
    changedColumns.fill(0)
  }
}

/** Each of d columns in its own place.
 * @param {number} d */
export function inOrder(d) {
  return new Uint16Array(d).map((_, k) => k)
}

/** The column that is shown at each place.
 * @param {Uint16Array} place */
export function columnsOf(place) {
  const columns = new Uint16Array(place.length)
  for (let k = 0; k < place.length; k++) columns[place[k]] = k
  return columns
}

/** The larger of two integers, with no branch: noise would make the processor guess it wrong.
 * @param {number} a
 * @param {number} b */
function larger(a, b) {
  return a - ((a - b) & ((a - b) >> 31))
}
