// A heatmap as a picture, with the last rotation's rows or columns marked.

/** @import { Surface } from "../canvas.js" */
/** @import { Lens } from "../inspector/lens.js" */
/** @import { Scene } from "../player.js" */
/** @import { Heatmap } from "./heatmap.js" */
import { GUIDE, tintsOf } from "../colors.js"
import { cellsIn, clamp, grown, holds, placeOf, roomOf } from "./geometry.js"
import { columnsOf } from "./heatmap.js"
import { paintRulers, rulerRoom } from "./rulers.js"
import { entryLines, rowName, signed } from "./words.js"

const PIXELS = 256 // at most, each way, in a small lane
const STUB = 6 // the length of a mark, outside the picture
const FEWEST_ENTRIES = 4 // each way, at the closest zoom
const LEGIBLE = 40 // pixels to a cell, from which its value is written in it
const STRONG = 165 // the level from which a ramp is nearer to the ink than to the paper
const LEAST_OUTLINE = 7 // pixels

/** @typedef {{rows: number[], columns: number[], color: string}} Marks */

/** @implements {Drawing} */
export class MatrixDrawing {
  /**
   * @param {Heatmap} heatmap
   * @param {Uint16Array} place where each column is shown
   * @param {{scene: Scene, lens: Lens, symbol: string, caption: string}} about
   */
  constructor(heatmap, place, { scene, lens, symbol, caption }) {
    this.heatmap = heatmap
    this.place = place
    this.columns = columnsOf(place)
    this.d = place.length
    this.scene = scene
    this.lens = lens
    this.symbol = symbol
    this.caption = caption
  }

  /**
   * @param {Surface} surface
   * @param {Marks} marks
   */
  paint(surface, marks) {
    const { heatmap, lens, d } = this
    const { theme, race, enlarged, still, tinted } = this.scene
    const { lineup } = race
    const room = roomOf(surface, STUB, enlarged ? rulerRoom(surface, lineup) : {})
    lens.frame(room, { aspect: 1, closest: [d / FEWEST_ENTRIES, d / FEWEST_ENTRIES] })
    const { box, seen } = lens
    const pixels = still ? box.width * surface.pixelRatio : enlarged ? box.width : PIXELS
    heatmap.pool(Math.ceil(d / pixels), tinted)
    const across = d / heatmap.block
    const part = cellsIn(box, seen, across, across)
    const shades = tinted ? tintsOf(lineup.phases ?? []) : theme.shades
    const levels = heatmap.levels(this.place, part)
    const shade = () =>
      surface.shade(levels, part.width, shades, placeOf(box, part, across, across))
    if (enlarged) surface.within(seen, shade)
    else shade() // clipping costs time, and only a zoom needs it
    if (enlarged && box.width / d >= LEGIBLE) {
      surface.within(seen, () => this.#writeValues(surface, part, levels))
    }
    surface.border(seen, `${GUIDE}66`)
    this.#mark(surface, marks)
    if (!enlarged) return
    const label = (/** @type {number} */ place) => this.columns[place]
    paintRulers(surface, lens, { ink: theme.ink, lineup, columns: d, label })
  }

  /** The entry that the pixel there shows: the largest of its block.
   * @param {number} x
   * @param {number} y */
  at(x, y) {
    const { d, columns, lens } = this
    const { block, replay } = this.heatmap
    if (!holds(lens.seen, x, y)) return null
    const first = (/** @type {number} */ offset) =>
      block * Math.floor(clamp((offset * d) / lens.box.width, 0, d - 1) / block)
    const [top, left] = [first(y - lens.box.top), first(x - lens.box.left)]
    const size = (/** @type {{row: number, place: number}} */ { row, place }) =>
      Math.abs(replay.sizes[row * d + columns[place]])
    let largest = { row: top, place: left }
    for (let row = top; row < Math.min(top + block, d); row++) {
      for (let place = left; place < Math.min(left + block, d); place++) {
        if (size({ row, place }) > size(largest)) largest = { row, place }
      }
    }
    return { ...largest, among: block }
  }

  /** @type {Drawing["beside"]} */
  beside(spot, right, down) {
    const { d, lens } = this
    if (spot && "row" in spot) {
      return { row: clamp(spot.row + down, 0, d - 1), place: clamp(spot.place + right, 0, d - 1) }
    }
    const { left, top, width, height } = cellsIn(lens.box, lens.seen, d, d)
    if (lens.zoom === 1) return { row: 0, place: 0 }
    return { row: top + Math.floor(height / 2), place: left + Math.floor(width / 2) }
  }

  /** @param {Spot} spot */
  read(spot) {
    if (!("row" in spot)) return null
    const { row, place, among = 1 } = spot
    const { lineup } = this.scene.race
    const column = this.columns[place]
    // Both sides of VᵀSV count the nodes, while a column of R is an eigenvector.
    const columnName = this.scene.view === "symmetric" ? rowName(column, lineup) : column
    const lines = [
      `row ${rowName(row, lineup)}, column ${columnName}`,
      ...entryLines(this.symbol, this.heatmap.replay.entry(row, column), lineup),
    ]
    if (among > 1) lines.push(`the largest of ${among} × ${among} in this pixel`)
    const cell = this.#cell(row, place)
    const { left, top, width } = grown(cell, Math.max(LEAST_OUTLINE - cell.width, 0) / 2)
    const outline = `M${left} ${top}h${width}v${width}h${-width}z`
    return { lines, x: left + width / 2, y: top + width / 2, outline }
  }

  /**
   * @param {number} row
   * @param {number} place
   */
  #cell(row, place) {
    return placeOf(this.lens.box, { left: place, top: row, width: 1, height: 1 }, this.d, this.d)
  }

  /**
   * @param {Surface} surface
   * @param {Marks} marks
   */
  #mark(surface, { rows, columns, color }) {
    const { box, seen } = this.lens
    const [right, bottom] = [seen.left + seen.width, seen.top + seen.height]
    const offset = (/** @type {number} */ index) => (box.width * (index + 0.5)) / this.d
    const ys = rows.map((row) => box.top + offset(row)).filter((y) => holds(seen, seen.left, y))
    const xs = columns
      .map((k) => box.left + offset(this.place[k]))
      .filter((x) => holds(seen, x, seen.top))
    const lines = [
      ...ys.flatMap((y) => [seen.left, y, right, y]),
      ...xs.flatMap((x) => [x, seen.top, x, bottom]),
    ]
    const stubs = [
      ...ys.flatMap((y) => [seen.left - STUB, y, seen.left, y, right, y, right + STUB, y]),
      ...xs.flatMap((x) => [x, seen.top - STUB, x, seen.top, x, bottom, x, bottom + STUB]),
    ]
    if (box.width / this.d < LEGIBLE) surface.segments(lines, color, 1, 0.4)
    surface.segments(stubs, color, 4)
  }

  /** Each in the colour that stands out from its cell. A complex entry gives its size.
   * @param {Surface} surface
   * @param {Rect} part
   * @param {Uint16Array} levels */
  #writeValues({ pen }, part, levels) {
    const { theme, tinted } = this.scene
    const { replay } = this.heatmap
    const size = clamp(this.lens.box.width / this.d / 4.4, 11, 22)
    pen.font = pen.font.replace(/^[\d.]+px/, `${size}px`)
    Object.assign(pen, { textAlign: "center", textBaseline: "middle" })
    for (const [n, level] of levels.entries()) {
      const [row, place] = [part.top + Math.floor(n / part.width), part.left + (n % part.width)]
      const [real, imaginary] = replay.entry(row, this.columns[place])
      const text = signed(replay.complex ? Math.hypot(real, imaginary) : real, 3)
      const { left, top, width } = this.#cell(row, place)
      pen.fillStyle = !tinted && level >= STRONG ? theme.paper : theme.ink
      pen.globalAlpha = level ? 1 : 0.4
      pen.fillText(text, left + width / 2, top + width / 2)
    }
  }
}
