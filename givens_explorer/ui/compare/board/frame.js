// Where things go in the plot, and its axes.

import { Axis, tickLabel } from "../../shell/browser/axis.js"
import { svgElement } from "./elements.js"

const MARGINS = { left: 52, top: 10, bottom: 40 } // the strip has the same left one
const NEVER_ROOM = 30 // pixels at the top, for the runs that never got under epsilon
const CLUSTER = 0.5 // of a column's width, which its dots take up
const WIDEST_SERIES = 24 // pixels
const LONE_SERIES = 9 // for one dot
const LETTER_WIDTH = 7

/** The values stand evenly apart, so that each has the same room for its dots and its verdict. */
export class Frame {
  /**
   * @param {Compared} picture
   * @param {number} width
   * @param {number} height
   */
  constructor(picture, width, height) {
    this.picture = picture
    this.width = width
    this.bottom = height - MARGINS.bottom
    this.columnWidth = (width - MARGINS.left) / picture.columns.length
    const room = (CLUSTER * this.columnWidth) / picture.methods.length
    this.seriesWidth = Math.min(room, picture.seeds ? WIDEST_SERIES : LONE_SERIES)
    const series = picture.columns.flatMap((column) => column.series)
    const heights = series.flatMap(({ dots }) => dots.map(([, height]) => height))
    this.hasNever = heights.includes(null)
    const top = MARGINS.top + (this.hasNever ? NEVER_ROOM : 0)
    const known = heights.filter((height) => height !== null)
    this.axis = new Axis(limitsOf(known, picture.log), [this.bottom, top], picture.log)
  }

  /** @param {number} column */
  middle(column) {
    return MARGINS.left + (column + 0.5) * this.columnWidth
  }

  /** The methods stand side by side, and so do the draws of each, or they would hide each other.
   * @param {number} column
   * @param {number} method
   * @param {number} [draw] */
  x(column, method, draw) {
    const { methods, seeds } = this.picture
    const within = draw === undefined || !seeds ? 0 : (draw + 0.5) / seeds.length - 0.5
    return this.middle(column) + (method - (methods.length - 1) / 2 + within) * this.seriesWidth
  }

  /** @param {number | null} height */
  y(height) {
    return height === null ? MARGINS.top : Math.min(this.axis.at(height), this.bottom)
  }

  axes() {
    const { picture, bottom, width } = this
    const levels = this.axis.ticks(45).map((tick) => this.#level(tick, tickLabel(tick)))
    if (this.hasNever) levels.push(this.#level(null, "never"))
    const across = { class: "title", x: (MARGINS.left + width) / 2, y: bottom + 34 }
    const up = { class: "title", transform: `translate(11 ${bottom / 2}) rotate(-90)` }
    return [
      ...levels,
      ...this.#values(),
      svgElement("text", across, picture.variable),
      svgElement("text", up, picture.measure),
    ]
  }

  /**
   * @param {number | null} height
   * @param {string} label
   */
  #level(height, label) {
    const y = Math.round(this.y(height)) + 0.5
    const line = svgElement("line", { x1: MARGINS.left, x2: this.width, y1: y, y2: y })
    const text = svgElement("text", { x: MARGINS.left - 5, y: y + 4 }, label)
    return svgElement("g", { class: "level" }, line, text)
  }

  /** As many of their labels as fit. */
  #values() {
    const labels = this.picture.columns.map((column) => column.label)
    const longest = LETTER_WIDTH * (1 + Math.max(...labels.map((label) => label.length)))
    const every = Math.ceil(longest / this.columnWidth)
    return labels.flatMap((label, column) => {
      const place = { class: "value", x: this.middle(column), y: this.bottom + 17 }
      return column % every ? [] : [svgElement("text", place, label)]
    })
  }
}

/**
 * @param {number[]} heights
 * @param {boolean} log
 * @returns {[number, number]}
 */
function limitsOf(heights, log) {
  const positive = heights.filter((height) => height > 1e-9)
  if (!positive.length) return log ? [0.001, 1] : [0, 1]
  const [low, high] = [Math.min(...positive), Math.max(...positive)]
  return log ? [low / 1.6, high * 1.6] : [0, high * 1.04]
}
