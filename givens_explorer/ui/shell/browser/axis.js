// Where a chart's values go, and its ticks.

export class Axis {
  #warp

  /**
   * @param {[number, number]} limits
   * @param {[number, number]} pixels where those lie
   */
  constructor(limits, pixels, log = false) {
    this.limits = limits
    this.pixels = pixels
    this.log = log
    this.#warp = log ? (/** @type {number} */ x) => Math.log(Math.max(x, 1e-16)) : Number
  }

  /** @param {number} value */
  at(value) {
    const [warp, { limits, pixels }] = [this.#warp, this]
    const share = (warp(value) - warp(limits[0])) / (warp(limits[1]) - warp(limits[0]))
    return pixels[0] + share * (pixels[1] - pixels[0])
  }

  /** Round values, about `gap` pixels apart or more.
   * @param {number} gap */
  ticks(gap) {
    const [low, high] = this.limits
    const most = Math.max(Math.abs(this.pixels[1] - this.pixels[0]) / gap, 2)
    if (!this.log) return multiples(low, high, roundUp((high - low) / most))
    const [first, last] = [Math.log10(low), Math.log10(high)]
    const factors = 3 * (last - first) < most ? [1, 2, 5] : [1]
    const decades = multiples(Math.floor(first), last, Math.ceil((last - first) / most))
    const ticks = decades.flatMap((decade) => factors.map((factor) => factor * 10 ** decade))
    return ticks.filter((tick) => tick >= low && tick <= high)
  }
}

/** @param {number} tick */
export function tickLabel(tick) {
  if (tick > 0 && tick < 9.9e-4) return Number(tick.toPrecision(6)).toExponential()
  return tick >= 10_000 ? `${tick / 1000}k` : String(Number(tick.toPrecision(6)))
}

/** The next of 1, 2, 5, 10 and so on.
 * @param {number} value */
function roundUp(value) {
  const unit = 10 ** Math.floor(Math.log10(value))
  return unit * ([1, 2, 5].find((factor) => factor * unit >= value) ?? 10)
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
function multiples(low, high, step) {
  const first = Math.ceil(low / step)
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step)
}
