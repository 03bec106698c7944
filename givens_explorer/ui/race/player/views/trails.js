// What a lane's Graph view keeps between frames: the graph as drawn, and the haze of its links.

/** @import { Surface } from "../canvas.js" */
/** @import { Network } from "../network.js" */
import { penOf } from "../canvas.js"
import { GUIDE, shadesOf } from "../colors.js"
import { clamp, grown, holds } from "./geometry.js"
import { Haze } from "./haze.js"

const MOST_EDGES = 6000 // more would only blacken the picture
const MOST_HAZE = 2 ** 20 // pixels, while it plays

export class Trails {
  /** The two nodes of each link that is in the haze. @type {number[]} */
  #drawn = []
  #graph = document.createElement("canvas")
  #haze
  #shades
  #fineness

  /**
   * @param {Network} network
   * @param {Surface} surface
   * @param {Rect} box where the whole graph lies
   * @param {{color: string, still: boolean}} look
   */
  constructor(network, { width, height, pixelRatio }, box, { color, still }) {
    this.x = network.x.map((x) => box.left + x * box.width)
    this.y = network.y.map((y) => box.top + y * box.height)
    this.whole = { left: 0, top: 0, width, height }
    /** Of a node, in pixels. */
    this.radius = clamp(Math.sqrt((box.width * box.height) / this.x.length) / 12, 0.5, 4.5)
    this.#fineness = still
      ? pixelRatio
      : Math.min(pixelRatio, Math.sqrt(MOST_HAZE / (width * height)))
    this.#haze = new Haze(Math.round(width * this.#fineness), Math.round(height * this.#fineness))
    this.#shades = shadesOf([`${color}00`, `${color}c0`])
    Object.assign(this.#graph, { width: width * pixelRatio, height: height * pixelRatio })
    this.#drawGraph(network)
  }

  /** The pixels of a link's ends.
   * @param {number} a
   * @param {number} b */
  ends(a, b) {
    return [this.x[a], this.y[a], this.x[b], this.y[b]]
  }

  /**
   * @param {Surface} surface
   * @param {Uint16Array} pairs the two nodes of each link
   */
  paint(surface, pairs) {
    const drawn = this.#drawn
    // A column rotation's link moves when its columns are matched anew.
    for (let n = 0; n < Math.max(drawn.length, pairs.length); n += 2) {
      if (drawn[n] === pairs[n] && drawn[n + 1] === pairs[n + 1]) continue
      if (n < drawn.length) this.#add(drawn[n], drawn[n + 1], -1)
      if (n >= pairs.length) continue
      this.#add(pairs[n], pairs[n + 1], 1)
      drawn[n] = pairs[n]
      drawn[n + 1] = pairs[n + 1]
    }
    drawn.length = pairs.length
    surface.shade(this.#haze.levels(), this.#haze.width, this.#shades, this.whole)
    surface.pen.drawImage(this.#graph, 0, 0, surface.width, surface.height)
  }

  /**
   * @param {number} a
   * @param {number} b
   * @param {1 | -1} sense
   */
  #add(a, b, sense) {
    const ends = this.ends(a, b).map((pixel) => pixel * this.#fineness)
    this.#haze.add(ends, sense)
  }

  /** @param {Network} network */
  #drawGraph({ edges }) {
    const { x, y, radius, whole } = this
    const pen = penOf(this.#graph)
    const count = Math.min(edges.length / 2, MOST_EDGES)
    const perNode = count / x.length
    pen.scale(this.#graph.width / whole.width, this.#graph.height / whole.height)
    Object.assign(pen, { strokeStyle: GUIDE, fillStyle: GUIDE, lineWidth: clamp(radius, 0.5, 1) })
    pen.globalAlpha = clamp(0.8 / perNode, 0.05, 0.5)
    for (let n = 0; n < 2 * count; n += 2) {
      pen.beginPath()
      pen.moveTo(x[edges[n]], y[edges[n]])
      pen.lineTo(x[edges[n + 1]], y[edges[n + 1]])
      pen.stroke()
    }
    pen.globalAlpha = 1
    const near = grown(whole, radius)
    for (const node of x.keys()) {
      if (!holds(near, x[node], y[node])) continue
      pen.beginPath()
      pen.arc(x[node], y[node], radius, 0, 2 * Math.PI)
      pen.fill()
    }
  }
}
