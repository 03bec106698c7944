// A product on its graph: each rotation is a link between its two nodes, the recent ones bright.

/** @import { Surface } from "../canvas.js" */
/** @import { Lens } from "../inspector/lens.js" */
/** @import { Network } from "../network.js" */
/** @import { Scene } from "../player.js" */
import { clamp, distanceTo, holds, nearestOf, overlap, ring, roomOf } from "./geometry.js"
import { shortened } from "./rulers.js"
import { Trails } from "./trails.js"
import { counted, rotationLines, rowName } from "./words.js"

const RIM = 8 // pixels around the graph
const RECENT = { least: 10, most: 60, perNode: 0.15 } // links that are bright
const LINK_REACH = 8 // pixels from a link, within which a pointer means it
const NODE_REACH = 3 // and from a node's rim
const MOST_NAMED = 80 // nodes in sight, up to which an enlarged lane writes their names
const LONGEST_NAME = 110 // pixels
const NAME_HEIGHT = 11

/** @implements {Drawing} */
export class GraphDrawing {
  /** Kept for the next frame, as long as `key` stays. @type {Trails} */
  trails
  key = ""

  /**
   * @param {Network} network
   * @param {Product} product
   * @param {Uint16Array} rows the matching, which leads a column rotation to its nodes
   * @param {{scene: Scene, lens: Lens, count: number, surface: Surface, color: string}} about
   * @param {Drawing | null} last the drawing before this one
   */
  constructor(network, product, rows, { scene, lens, count, surface, color }, last) {
    this.network = network
    this.product = product
    this.rows = rows
    this.scene = scene
    this.count = count
    this.color = color
    /** The two nodes of each rotation. */
    this.pairs = new Uint16Array(2 * count)
    for (let n = 0; n < count; n++) {
      this.pairs[2 * n] = product.right[n] ? rows[product.i[n]] : product.i[n]
      this.pairs[2 * n + 1] = product.right[n] ? rows[product.j[n]] : product.j[n]
    }
    this.caption = this.#spanOf()
    const closest = Math.max(Math.sqrt(rows.length), 4)
    lens.frame(roomOf(surface, RIM), { aspect: network.aspect, closest: [closest, closest] })
    this.key = JSON.stringify([lens.box, surface.width, surface.height, surface.pixelRatio])
    const same = last instanceof GraphDrawing && last.key === this.key
    const look = { color, still: scene.still }
    this.trails = same ? last.trails : new Trails(network, surface, lens.box, look)
  }

  /** @param {Surface} surface */
  paint(surface) {
    const { trails, count, product, color } = this
    const { pen } = surface
    const { theme, enlarged } = this.scene
    trails.paint(surface, this.pairs)
    const recent = Math.round(clamp(RECENT.perNode * trails.x.length, RECENT.least, RECENT.most))
    const scale = clamp(trails.radius / 2, 0.8, 1.6)
    for (let n = Math.max(count - recent, 0); n < count; n++) {
      const ends = this.#ends(n)
      const fresh = 1 - (count - 1 - n) / recent
      const ink = n === count - 1 ? theme.ink : color
      const width = (1 + 1.5 * Math.abs(Math.sin(product.angle[n]))) * scale
      surface.segments(ends, ink, width, 0.25 + 0.75 * fresh)
      // Near nodes may be a pixel apart, so a link also shows by its ends.
      Object.assign(pen, { fillStyle: ink, globalAlpha: 0.25 + 0.75 * fresh })
      for (const end of [0, 2]) {
        pen.beginPath()
        pen.arc(ends[end], ends[end + 1], Math.max(trails.radius + 0.6, 1.6), 0, 2 * Math.PI)
        pen.fill()
      }
    }
    pen.globalAlpha = 1
    if (enlarged) this.#writeNames(surface)
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  at(x, y) {
    const { trails } = this
    const toNode = (/** @type {number} */ n) => Math.hypot(trails.x[n] - x, trails.y[n] - y)
    const node = nearestOf(trails.x.length, toNode, trails.radius + NODE_REACH)
    if (node >= 0) return { node }
    const link = nearestOf(this.count, (n) => distanceTo(x, y, this.#ends(n)), LINK_REACH)
    return link < 0 ? null : { link }
  }

  /** Left and right go through the rotations, and up and down through the nodes.
   * @type {Drawing["beside"]} */
  beside(spot, right, down) {
    const [lastLink, lastNode] = [this.count - 1, this.rows.length - 1]
    if (down || lastLink < 0) {
      return { node: spot && "node" in spot ? clamp(spot.node + down + right, 0, lastNode) : 0 }
    }
    return { link: spot && "link" in spot ? clamp(spot.link + right, 0, lastLink) : lastLink }
  }

  /** @param {Spot} spot */
  read(spot) {
    if ("node" in spot) return this.#readNode(spot.node)
    return "link" in spot && spot.link < this.count ? this.#readLink(spot.link) : null
  }

  /** @param {number} node */
  #readNode(node) {
    const { trails, network } = this
    const [x, y] = [trails.x[node], trails.y[node]]
    const turns = this.pairs.reduce((sum, end) => sum + Number(end === node), 0)
    const facts = [`in ${counted(turns, "rotation")} so far`]
    if (network.whole) facts.unshift(counted(network.neighbours[node].length, "neighbour"))
    const lines = [`node ${rowName(node, this.scene.race.lineup)}`, facts.join(", ")]
    return { lines, x, y, outline: ring(x, y, trails.radius + 3) }
  }

  /** @param {number} n */
  #readLink(n) {
    const [x0, y0, x1, y1] = this.#ends(n)
    const radius = this.trails.radius + 2
    const lines = rotationLines(this.product, n, this.rows, this.scene.race.lineup)
    if (this.network.whole) {
      const hops = this.#hops(n)
      lines.push(hops ? `${counted(hops, "edge")} apart` : "in different components")
    }
    const outline = `M${x0} ${y0}L${x1} ${y1}${ring(x0, y0, radius)}${ring(x1, y1, radius)}`
    return { lines, x: (x0 + x1) / 2, y: (y0 + y1) / 2, outline }
  }

  /** @param {number} n */
  #ends(n) {
    return this.trails.ends(this.pairs[2 * n], this.pairs[2 * n + 1])
  }

  /** @param {number} n */
  #hops(n) {
    return this.network.hops(this.pairs[2 * n], this.pairs[2 * n + 1])
  }

  /** The mean length of a shortest path, over the pairs that have one. */
  #spanOf() {
    let [sum, joined] = [0, 0]
    for (let n = 0; this.network.whole && n < this.count; n++) {
      const hops = this.#hops(n)
      sum += hops
      joined += Math.sign(hops)
    }
    return joined ? `pairs ${(sum / joined).toFixed(1)} edges apart` : ""
  }

  /** @param {Surface} surface */
  #writeNames({ pen }) {
    const { x, y, radius, whole } = this.trails
    const { theme, race } = this.scene
    const nodes = [...x.keys()].filter((node) => holds(whole, x[node], y[node]))
    if (nodes.length > MOST_NAMED) return
    Object.assign(pen, { fillStyle: theme.ink, strokeStyle: theme.paper, lineWidth: 3 })
    Object.assign(pen, { textBaseline: "middle", lineJoin: "round" })
    /** @type {Rect[]} */
    const taken = []
    pen.textAlign = "left"
    for (const node of nodes) {
      const name = shortened(pen, race.lineup.names?.[node] ?? String(node), LONGEST_NAME)
      const { width } = pen.measureText(name)
      const [after, before] = [x[node] + radius + 3, x[node] - radius - 3 - width]
      const place = [after, before]
        .map((left) => ({ left, top: y[node] - NAME_HEIGHT / 2, width, height: NAME_HEIGHT }))
        .filter(({ left }) => left >= 0 && left + width <= whole.width)
        .find((place) => !taken.some((other) => overlap(place, other)))
      if (!place) continue // the read-out still has it
      taken.push(place)
      pen.strokeText(name, place.left, y[node])
      pen.fillText(name, place.left, y[node])
    }
  }
}
