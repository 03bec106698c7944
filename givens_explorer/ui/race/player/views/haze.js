// Tens of thousands of faint lines. A canvas could not stroke them all at each frame, nor take one
// back, so each pixel counts the lines over it.

const FULL = 64 // what a line adds across its width
const FAINTEST = 1.2 // lines over a pixel that give half the strongest shade, or more in a crowd

export class Haze {
  #total = 0

  /**
   * @param {number} width in its own pixels
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width
    this.height = height
    this.cover = new Int32Array(width * height)
  }

  /**
   * Add a line, shared between the two nearest pixels at each step; or take that very line back.
   * @param {number[]} ends
   * @param {1 | -1} sense
   */
  add([x0, y0, x1, y1], sense) {
    const { width, height, cover } = this
    const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0)
    const [from, to, start, end] = steep ? [y0, y1, x0, x1] : [x0, x1, y0, y1]
    const [length, breadth] = steep ? [height, width] : [width, height]
    const [step, aside] = steep ? [width, 1] : [1, width]
    const slope = (end - start) / (to - from || 1)
    const first = Math.max(Math.round(Math.min(from, to)), 0)
    const last = Math.min(Math.round(Math.max(from, to)), length)
    let drawn = 0
    for (let along = first; along < last; along++) {
      const across = start + slope * (along + 0.5 - from) - 0.5
      if (across < 0 || across >= breadth - 1) continue
      const near = across | 0
      const share = (FULL * (across - near)) | 0
      const at = along * step + near * aside
      cover[at] += sense * (FULL - share)
      cover[at + aside] += sense * share
      drawn++
    }
    this.#total += sense * drawn
  }

  /** From 0 to 255. They never saturate, so the busiest places still stand out. */
  levels() {
    const { cover } = this
    const half = FULL * Math.max(FAINTEST, (3 * this.#total) / cover.length)
    const levels = new Uint8Array(cover.length)
    for (let n = 0; n < cover.length; n++) {
      if (cover[n]) levels[n] = (255 * cover[n]) / (cover[n] + half)
    }
    return levels
  }
}
