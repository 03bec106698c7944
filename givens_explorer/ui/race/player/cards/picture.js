// One lane's picture in any of the three views. It keeps what makes the next frame cheap.

/** @import { Lane } from "../race.js" */
/** @import { Scene } from "../player.js" */
import { Surface } from "../canvas.js"
import { emptyProduct } from "../race.js"
import { Heatmap } from "./heatmap.js"
import { Matching, Replay, tailOf } from "./replay.js"
import { Wiring } from "./wiring.js"

const SLOW = 40 // milliseconds: a picture that takes longer rests, so that the controls respond

export class Picture {
  /** The wiring's layers, and whether it shows only where its links are dense. */
  drawn = { depth: 0, dense: false }
  /** What has been made for the product on show.
   * @type {{matching: Matching, wiring: Wiring, residual?: Heatmap, symmetric?: Heatmap} | null} */
  parts = null
  /** The one last painted. @type {Heatmap | null} */
  heatmap = null
  /** @type {unknown[]} */
  #shown = []
  #restsUntil = 0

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
    const { playhead, race, view } = scene
    const product = playhead.sweep(this.lane) ?? this.lane.product
    const count = Math.min(playhead.position, this.lane.count)
    const matrices = [this.lane.target, "symmetric"].map((name) => race.matrix(name))
    const known = view === "wiring" && [this.lane.count, this.lane.ended].join()
    const state = [product, count, view, known, scene.matched, scene.theme]
    state.push(this.surface.width, this.surface.height, ...matrices.map(Boolean))
    if (state.every((value, n) => value === this.#shown[n]) || !this.surface.width) return true
    const start = performance.now()
    if (start < this.#restsUntil) return false
    this.#shown = state
    this.surface.clear()
    this.#paint(scene, product, count, matrices)
    const spent = performance.now() - start
    this.#restsUntil = spent > SLOW ? start + 3 * spent : 0
    return true
  }

  /**
   * @param {Scene} scene
   * @param {Product | null} lanes
   * @param {number} count
   * @param {(Float32Array | undefined)[]} matrices
   */
  #paint({ view, matched, theme, race }, lanes, count, [target, symmetric]) {
    if (!target) return
    const inOrder = Uint16Array.from(Array(race.d).keys())
    // Until a lane has started, its target is all there is to show.
    const product = lanes ?? emptyProduct(inOrder)
    if (this.parts?.matching.product !== product) {
      this.parts = { matching: new Matching(product), wiring: new Wiring(product) }
    }
    const { parts, surface, lane } = this
    const { color } = lane.method
    const rows = parts.matching.seek(count)
    const pair =
      count && product === lane.product ? [product.i[count - 1], product.j[count - 1]] : []
    const right = product.right[count - 1]
    const residual = () => {
      parts.residual ??= new Heatmap(new Replay(target, product, false))
      parts.residual.replay.seek(count)
      return parts.residual
    }
    if (view === "wiring") {
      const colors = race.lineup.phases ?? [color]
      this.drawn = parts.wiring.paint(surface, theme, rows, { count, ended: lane.ended, colors })
    } else if (view === "residual") {
      const marks = { rows: right ? [] : pair, columns: right ? pair : [], color }
      this.heatmap = residual()
      this.heatmap.paint(surface, theme, matched ? rows : inOrder, marks)
    } else if (symmetric) {
      parts.symmetric ??= new Heatmap(new Replay(symmetric, product, true))
      const { matrix } = parts.symmetric.replay.seek(count)
      this.heatmap = parts.symmetric
      if (Array.from(product.right).slice(0, count).includes(1)) {
        const tail = tailOf(residual().replay, rows, count)
        this.heatmap = new Heatmap(new Replay(matrix, tail, true).seek(tail.angle.length))
      }
      this.heatmap.paint(surface, theme, inOrder, {
        rows: right ? [] : pair,
        columns: right ? [] : pair,
        color,
      })
    }
  }
}
