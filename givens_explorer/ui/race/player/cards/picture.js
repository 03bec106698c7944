// One lane's picture in any of the views. It keeps what makes the next frame cheap.

/** @import { Lane } from "../race.js" */
/** @import { Scene } from "../player.js" */
import { Surface } from "../canvas.js"
import { Lens } from "../inspector/lens.js"
import { emptyProduct } from "../race.js"
import { GraphDrawing } from "../views/graph.js"
import { Heatmap, inOrder } from "../views/heatmap.js"
import { MatrixDrawing } from "../views/matrix.js"
import { Matching, Replay, tailOf } from "../views/replay.js"
import { Wiring, WiringDrawing } from "../views/wiring.js"

const SLOW = 40 // milliseconds: a picture that takes longer rests, so that the controls respond

/** @typedef {{matching: Matching, wiring: Wiring, residual?: Heatmap, symmetric?: Heatmap}} Parts */

export class Picture {
  lens = new Lens()
  /** What was last painted. @type {Drawing | null} */
  drawing = null
  /** What has been made for the product on show. @type {Parts | null} */
  parts = null
  /** The one last painted. @type {Heatmap | null} */
  heatmap = null
  /** @type {unknown[]} */
  #shown = []
  #restsUntil = 0
  #kind = ""

  /**
   * @param {Lane} lane
   * @param {() => void} onResize
   */
  constructor(lane, onResize) {
    this.lane = lane
    this.surface = new Surface(onResize)
  }

  /** Bring it up to date. Returns false if that must wait for a later frame.
   * @param {Scene} scene */
  show(scene) {
    const { lane, lens, surface } = this
    const { playhead, race, view } = scene
    const kind = view === "symmetric" ? "residual" : view // the two matrices share a zoom
    if (lens.zoom > 1 && (kind !== this.#kind || scene.enlarged !== lane)) lens.reset()
    this.#kind = kind
    const product = playhead.sweep(lane) ?? lane.product
    const count = Math.min(playhead.position, lane.count)
    const matrices = [lane.target, "symmetric"].map((name) => race.matrix(name))
    const known = view === "wiring" && [lane.count, lane.ended].join()
    const state = [
      ...[product, count, known, race.network, ...matrices.map(Boolean)],
      ...[view, scene.matched, scene.tinted, scene.theme, scene.enlarged],
      ...[surface.width, surface.height, scene.pixelRatio, lens.zoom, ...lens.middle],
    ]
    if (state.every((value, n) => value === this.#shown[n]) || !surface.width) return true
    const start = performance.now()
    if (start < this.#restsUntil && !scene.still) return false
    this.#shown = state
    surface.clear(scene.pixelRatio)
    this.drawing = this.#paint(scene, product, count, matrices)
    const spent = performance.now() - start
    this.#restsUntil = spent > SLOW && !scene.still ? start + 3 * spent : 0
    return true
  }

  /**
   * @param {Scene} scene
   * @param {Product | null} lanes
   * @param {number} count
   * @param {(Float32Array | undefined)[]} matrices
   * @returns {Drawing | null}
   */
  #paint(scene, lanes, count, [target, symmetric]) {
    if (!target) return null
    const { view, race } = scene
    // Until a lane has started, its target is all there is to show.
    const product = lanes ?? emptyProduct(inOrder(race.d))
    if (this.parts?.matching.product !== product) {
      this.parts = { matching: new Matching(product), wiring: new Wiring(product) }
    }
    const { parts, surface, lane, lens } = this
    const { color } = lane.method
    const rows = parts.matching.seek(count)
    if (view === "wiring") {
      const about = { scene, lens, count, ended: lane.ended }
      const drawing = new WiringDrawing(parts.wiring, rows, about)
      drawing.paint(surface, color)
      return drawing
    }
    if (view === "graph") {
      if (!race.network) return null
      const about = { scene, lens, count, surface, color }
      const drawing = new GraphDrawing(race.network, product, rows, about, this.drawing)
      drawing.paint(surface)
      return drawing
    }
    const turned = count && product === lane.product
    const pair = turned ? [product.i[count - 1], product.j[count - 1]] : []
    const right = product.right[count - 1]
    if (view === "residual") {
      const matched = scene.matched && !lane.method.rules
      const about = { scene, lens, symbol: "R", caption: matched ? "column, matched" : "column" }
      this.heatmap = residualOf(parts, target, count)
      const drawing = new MatrixDrawing(this.heatmap, scene.matched ? rows : inOrder(race.d), about)
      drawing.paint(surface, { rows: right ? [] : pair, columns: right ? pair : [], color })
      return drawing
    }
    if (!symmetric) return null
    const symbol = `${race.lineup.complex ? "VᴴSV" : "VᵀSV"} / ‖S‖₂`
    this.heatmap = symmetricOf(parts, target, symmetric, count)
    const about = { scene, lens, symbol, caption: "column" }
    const drawing = new MatrixDrawing(this.heatmap, inOrder(race.d), about)
    drawing.paint(surface, { rows: right ? [] : pair, columns: right ? [] : pair, color })
    return drawing
  }
}

/**
 * @param {Parts} parts
 * @param {Float32Array} target
 * @param {number} count
 */
function residualOf(parts, target, count) {
  parts.residual ??= new Heatmap(new Replay(target, parts.matching.product, false))
  parts.residual.replay.seek(count)
  return parts.residual
}

/**
 * @param {Parts} parts
 * @param {Float32Array} target
 * @param {Float32Array} symmetric
 * @param {number} count
 */
function symmetricOf(parts, target, symmetric, count) {
  const { product, rows } = parts.matching
  parts.symmetric ??= new Heatmap(new Replay(symmetric, product, true))
  const { matrix } = parts.symmetric.replay.seek(count)
  if (!Array.from(product.right).slice(0, count).includes(1)) return parts.symmetric
  const tail = tailOf(residualOf(parts, target, count).replay, rows, count)
  return new Heatmap(new Replay(matrix, tail, true).seek(tail.angle.length))
}
