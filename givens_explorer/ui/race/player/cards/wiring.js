// A product as a circuit: a wire per row and a cross per rotation, in layers from left to right.
// wiring.py draws the same as a still picture.

/** @import { Surface, Theme } from "../canvas.js" */
import { GUIDE } from "../canvas.js"

const MARGIN = 6
const LEAST_GAP = 3 // pixels between two wires, and twice that for a layer, to tell links apart
const LEAD = 0.12 // of a layer's width at either side, where its wires run straight

export class Wiring {
  /** Each rotation's layer, from 0. Column rotations count from the far end. @type {number[]} */
  layers = []
  /** By side, the layers that each row has reached. */
  #reached
  #depths = [0, 0]

  /** @param {Product} product */
  constructor(product) {
    this.product = product
    this.d = product.matching.length
    this.#reached = [new Int32Array(this.d), new Int32Array(this.d)]
  }

  /** Place each new rotation as early as it can go. Returns the layers of both sides. */
  #layOut() {
    const { i, j, right } = this.product
    for (let n = this.layers.length; n < i.length; n++) {
      const side = right[n] ?? 0
      const reached = this.#reached[side]
      this.layers.push(Math.max(reached[i[n]], reached[j[n]]))
      reached[i[n]] = reached[j[n]] = this.layers[n] + 1
      this.#depths[side] = Math.max(this.#depths[side], reached[i[n]])
    }
    return this.#depths[0] + this.#depths[1]
  }

  /**
   * Draw the first `count` rotations. Returns the layers that the picture has room for, and
   * whether its links were too many to tell apart.
   * @param {Surface} surface
   * @param {Theme} theme
   * @param {Uint16Array} rows the matching, which leads a column rotation to its wires
   * @param {{count: number, ended: boolean, colors: string[]}} shown `colors` run over the phases
   */
  paint(surface, theme, rows, { count, ended, colors }) {
    const { product, layers, d } = this
    const known = Math.max(this.#layOut(), 1)
    // While more may come, room is made in rare jumps.
    const depth = ended ? known : Math.ceil(1.5 ** Math.ceil(Math.log(known + 3) / Math.log(1.5)))
    const [width, height] = innerSize(surface)
    /** @type {(n: number) => Link} */
    const link = (n) => {
      const [i, j, weight] = [product.i[n], product.j[n], Math.abs(Math.sin(product.angle[n]))]
      const turns = product.phase[n] / (2 * Math.PI) + 0.5
      const color = colors.at(Math.round(turns * (colors.length - 1)) % colors.length) ?? ""
      if (!product.right[n]) return { layer: layers[n], i, j, weight, color }
      return { layer: depth - 1 - layers[n], i: rows[i], j: rows[j], weight, color }
    }
    const dense = height / d < LEAST_GAP || width / depth < 2 * LEAST_GAP
    const links = Array.from({ length: count }, (_, n) => link(n))
    if (dense) paintDensity(surface, theme, links, d, depth)
    else paintLinks(surface, theme, links, d, depth, !ended || count < layers.length)
    return { depth: ended ? depth : 0, dense } // until then, some of the room is spare
  }
}

/** `weight` is how much of each row it sends to the other.
 * @typedef {Record<"layer" | "i" | "j" | "weight", number> & {color: string}} Link */

/**
 * @param {Surface} surface
 * @param {Theme} theme
 * @param {Link[]} links
 * @param {number} d
 * @param {number} depth
 * @param {boolean} growing whether to mark the newest link
 */
function paintLinks(surface, theme, links, d, depth, growing) {
  const { pen } = surface
  const [width, height] = innerSize(surface)
  const x = (/** @type {number} */ layer) => MARGIN + (width * layer) / depth
  const y = (/** @type {number} */ row) => MARGIN + (height * (row + 0.5)) / d
  const wires = [...Array(d).keys()].flatMap((row) => [x(0), y(row), x(depth), y(row)])
  surface.segments(wires, GUIDE, 1, Math.min(height / d / 20, 0.6))
  const scale = Math.min(Math.sqrt(Math.min(height / d, width / depth) / 20), 1.2)
  for (const [n, { layer, i, j, weight, color }] of links.entries()) {
    const [left, right] = [x(layer + LEAD), x(layer + 1 - LEAD)]
    const cross = [left, y(i), right, y(j), left, y(j), right, y(i)]
    pen.fillStyle = n === links.length - 1 && growing ? theme.ink : color
    surface.segments(cross, pen.fillStyle, (0.4 + 2 * weight) * scale)
    if (scale < 0.6) continue
    for (let end = 0; end < 8; end += 2) {
      pen.beginPath()
      pen.arc(cross[end], cross[end + 1], 2.3 * scale, 0, 2 * Math.PI)
      pen.fill()
    }
  }
}

/**
 * Each cell is shaded by the weight of the links that end in it, against the most that could.
 * @param {Surface} surface
 * @param {Theme} theme
 * @param {Link[]} links
 * @param {number} d
 * @param {number} depth
 */
function paintDensity(surface, theme, links, d, depth) {
  const [width, height] = innerSize(surface)
  const [tall, wide] = [Math.ceil(d / height), Math.ceil(depth / width)]
  const columns = Math.ceil(depth / wide)
  const sums = new Float32Array(Math.ceil(d / tall) * columns)
  for (const { layer, i, j, weight } of links) {
    const column = Math.floor(layer / wide)
    sums[Math.floor(i / tall) * columns + column] += weight
    sums[Math.floor(j / tall) * columns + column] += weight
  }
  const levels = new Uint8Array(sums.length)
  for (let n = 0; n < sums.length; n++) {
    if (sums[n]) levels[n] = 64 + 191 * Math.sqrt(sums[n] / (tall * wide))
  }
  surface.shade(levels, columns, theme.shades, [MARGIN, MARGIN, width, height])
  Object.assign(surface.pen, { strokeStyle: `${GUIDE}66`, lineWidth: 1 })
  surface.pen.strokeRect(MARGIN - 0.5, MARGIN - 0.5, width + 1, height + 1)
}

/** @param {Surface} surface */
function innerSize({ width, height }) {
  return [width, height].map((length) => Math.max(length - 2 * MARGIN, 1))
}
