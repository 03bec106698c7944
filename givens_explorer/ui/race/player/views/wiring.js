// A product as a circuit: a wire per row and a cross per rotation, in layers from left to right.
// wiring.py draws the same as a still picture.

/** @import { Surface } from "../canvas.js" */
/** @import { Lens } from "../inspector/lens.js" */
/** @import { Scene } from "../player.js" */
import { GUIDE, hueOf } from "../colors.js"
import {
  cellsIn,
  clamp,
  distanceTo,
  grown,
  holds,
  nearestOf,
  placeOf,
  ring,
  roomOf,
} from "./geometry.js"
import { paintRulers, rulerRoom } from "./rulers.js"
import { rotationLines } from "./words.js"

const MARGIN = 6
const LEAST_GAP = 3 // pixels between two wires, and twice that for a layer, to tell links apart
const LEAD = 0.12 // of a layer's width at either side, where its wires run straight
const FEWEST = { layers: 4, wires: 8 } // at the closest zoom
const WIRE_REACH = 12 // pixels from a link, within which a pointer means it

/** A product's layers. */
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
  layOut() {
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
}

/** `weight` is how much of each row it sends to the other.
 * @typedef {Record<"layer" | "i" | "j" | "weight", number>} Link */

/** The first `count` rotations.
 * @implements {Drawing} */
export class WiringDrawing {
  dense = false

  /**
   * @param {Wiring} wiring
   * @param {Uint16Array} rows the matching, which leads a column rotation to its wires
   * @param {{scene: Scene, lens: Lens, count: number, ended: boolean}} about
   */
  constructor(wiring, rows, { scene, lens, count, ended }) {
    const { product, layers } = wiring
    const known = Math.max(wiring.layOut(), 1)
    // While more may come, room is made in rare jumps, and some of it is spare.
    const depth = ended ? known : Math.ceil(1.5 ** Math.ceil(Math.log(known + 3) / Math.log(1.5)))
    this.product = product
    this.rows = rows
    this.scene = scene
    this.lens = lens
    this.d = wiring.d
    this.depth = depth
    this.growing = !ended || count < layers.length
    this.caption = ended ? `layer, 1 to ${depth}` : "layer"
    /** @type {Link[]} */
    this.links = Array.from({ length: count }, (_, n) => {
      const [i, j, weight] = [product.i[n], product.j[n], Math.abs(Math.sin(product.angle[n]))]
      if (!product.right[n]) return { layer: layers[n], i, j, weight }
      return { layer: depth - 1 - layers[n], i: rows[i], j: rows[j], weight }
    })
  }

  /**
   * @param {Surface} surface
   * @param {string} color of the links, if the target is real
   */
  paint(surface, color) {
    const { lens, d, depth } = this
    const { theme, race, enlarged } = this.scene
    const room = roomOf(surface, MARGIN, enlarged ? rulerRoom(surface, race.lineup) : {})
    lens.frame(room, { closest: [depth / FEWEST.layers, d / FEWEST.wires] })
    const { box, seen } = lens
    this.dense = box.height / d < LEAST_GAP || box.width / depth < 2 * LEAST_GAP
    if (this.dense) this.#paintDensity(surface)
    else if (lens.zoom === 1) this.#paintLinks(surface, color)
    else surface.within(seen, () => this.#paintLinks(surface, color))
    if (!enlarged) return
    const label = (/** @type {number} */ layer) => layer + 1
    paintRulers(surface, lens, { ink: theme.ink, lineup: race.lineup, columns: depth, label })
  }

  /** The nearest link; or where only their ends are shaded, the one with the nearest end.
   * @param {number} x
   * @param {number} y */
  at(x, y) {
    if (!holds(grown(this.lens.seen, MARGIN), x, y)) return null
    const cells = cellsIn(this.lens.box, this.lens.seen, this.depth, this.d)
    const distance = (/** @type {number} */ n) => {
      if (!endsIn(cells, this.links[n])) return Infinity
      const [left, upper, right, lower] = this.#stroke(this.links[n])
      if (x < left - WIRE_REACH || x > right + WIRE_REACH) return Infinity
      const strokes = this.dense
        ? [upper, lower].map((end) => [left, end, right, end])
        : [
            [left, upper, right, lower],
            [left, lower, right, upper],
          ]
      return Math.min(...strokes.map((ends) => distanceTo(x, y, ends)))
    }
    const link = nearestOf(this.links.length, distance, WIRE_REACH)
    return link < 0 ? null : { link }
  }

  /** @type {Drawing["beside"]} */
  beside(spot, right, down) {
    const last = this.links.length - 1
    if (last < 0) return null
    return { link: spot && "link" in spot ? clamp(spot.link + right + down, 0, last) : last }
  }

  /** @param {Spot} spot */
  read(spot) {
    if (!("link" in spot && this.links[spot.link])) return null
    const [left, upper, right, lower] = this.#stroke(this.links[spot.link])
    const cross = `M${left} ${upper}L${right} ${lower}M${left} ${lower}L${right} ${upper}`
    const ends = this.dense ? ring(left, upper, 3) + ring(left, lower, 3) : ""
    return {
      lines: rotationLines(this.product, spot.link, this.rows, this.scene.race.lineup),
      x: (left + right) / 2,
      y: (upper + lower) / 2,
      outline: cross + ends,
    }
  }

  /** @param {number} layer */
  #x(layer) {
    return this.lens.box.left + (this.lens.box.width * layer) / this.depth
  }

  /** @param {number} row */
  #y(row) {
    return this.lens.box.top + (this.lens.box.height * (row + 0.5)) / this.d
  }

  /** One of a cross's two strokes.
   * @param {Link} link */
  #stroke({ layer, i, j }) {
    return [this.#x(layer + LEAD), this.#y(i), this.#x(layer + 1 - LEAD), this.#y(j)]
  }

  /**
   * @param {Surface} surface
   * @param {string} color
   */
  #paintLinks(surface, color) {
    const { pen } = surface
    const { links, d, depth, product } = this
    const { box, seen } = this.lens
    const { theme, race } = this.scene
    const { complex, phases = [] } = race.lineup
    const cells = cellsIn(box, seen, depth, d)
    const wires = Array.from({ length: cells.height }, (_, n) => this.#y(cells.top + n))
    const ends = wires.flatMap((y) => [seen.left, y, seen.left + seen.width, y])
    surface.segments(ends, GUIDE, 1, Math.min(box.height / d / 20, 0.6))
    const scale = Math.min(Math.sqrt(Math.min(box.height / d, box.width / depth) / 20), 1.2)
    for (const [n, link] of links.entries()) {
      if (!endsIn(cells, link)) continue
      const [left, upper, right, lower] = this.#stroke(link)
      const cross = [left, upper, right, lower, left, lower, right, upper]
      const own = complex ? phases[hueOf(product.phase[n])] : color
      const ink = n === links.length - 1 && this.growing ? theme.ink : own
      surface.segments(cross, ink, (0.4 + 2 * link.weight) * scale)
      if (scale < 0.6) continue
      pen.fillStyle = ink
      for (let end = 0; end < 8; end += 2) {
        pen.beginPath()
        pen.arc(cross[end], cross[end + 1], 2.3 * scale, 0, 2 * Math.PI)
        pen.fill()
      }
    }
  }

  /** Each cell is shaded by the weight of the links that end in it, against the most that could.
   * @param {Surface} surface */
  #paintDensity(surface) {
    const { d, depth } = this
    const { box, seen } = this.lens
    const [tall, wide] = [Math.ceil(d / box.height), Math.ceil(depth / box.width)]
    const cells = cellsIn(box, seen, depth / wide, d / tall)
    const sums = new Float32Array(cells.width * cells.height)
    /** @type {(row: number, layer: number, weight: number) => void} */
    const add = (row, layer, weight) => {
      const x = Math.floor(layer / wide)
      const y = Math.floor(row / tall)
      if (holds(cells, x, y)) sums[(y - cells.top) * cells.width + x - cells.left] += weight
    }
    for (const { layer, i, j, weight } of this.links) {
      add(i, layer, weight)
      add(j, layer, weight)
    }
    const levels = new Uint8Array(sums.length)
    for (let n = 0; n < sums.length; n++) {
      if (sums[n]) levels[n] = 64 + 191 * Math.sqrt(sums[n] / (tall * wide))
    }
    const place = placeOf(box, cells, depth / wide, d / tall)
    surface.within(seen, () => surface.shade(levels, cells.width, this.scene.theme.shades, place))
    surface.border(seen, `${GUIDE}66`)
  }
}

/** Only such a link is drawn: one that merely passes by would hide the others.
 * @param {Rect} cells the layers and rows in sight
 * @param {Link} link */
function endsIn(cells, { layer, i, j }) {
  return holds(cells, layer, i) || holds(cells, layer, j)
}
