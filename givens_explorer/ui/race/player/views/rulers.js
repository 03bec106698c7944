// The numbers or names along the edges of an enlarged picture.

/** @import { Surface } from "../canvas.js" */
/** @import { Lens } from "../inspector/lens.js" */
import { cellsIn, clamp } from "./geometry.js"

const RULER = { numbers: 30, names: 96, top: 14 } // pixels
const LABEL_GAP = { rows: 18, columns: 30 } // at least, in pixels
const OFFSET = 9 // from the picture, past the marks of the last rotation
const ROOMY = 500 // pixels of width, under which names would take too much of it

/** The room that rulers take.
 * @param {Surface} surface
 * @param {Lineup} lineup */
export function rulerRoom({ width }, { names }) {
  return { left: names && width > ROOMY ? RULER.names : RULER.numbers, top: RULER.top }
}

/**
 * @param {Surface} surface
 * @param {Lens} lens
 * @param {{ink: string, lineup: Lineup, columns: number, label: (column: number) => number}} grid
 */
export function paintRulers(surface, { box, seen }, { ink, lineup, columns, label }) {
  const { pen } = surface
  const rows = lineup.d ?? 1
  const cells = cellsIn(box, seen, columns, rows)
  const names = rulerRoom(surface, lineup).left === RULER.names ? lineup.names : null
  Object.assign(pen, { fillStyle: ink, globalAlpha: 0.7, textBaseline: "middle" })
  pen.textAlign = "right"
  for (const row of marksOf(cells.top, cells.height, LABEL_GAP.rows / (box.height / rows))) {
    const y = box.top + ((row + 0.5) * box.height) / rows
    if (y !== clamp(y, seen.top, seen.top + seen.height)) continue
    const text = names ? shortened(pen, names[row], RULER.names - OFFSET / 2) : String(row)
    pen.fillText(text, seen.left - OFFSET, y)
  }
  pen.textAlign = "center"
  for (const n of marksOf(cells.left, cells.width, LABEL_GAP.columns / (box.width / columns))) {
    const x = box.left + ((n + 0.5) * box.width) / columns
    if (x !== clamp(x, seen.left, seen.left + seen.width)) continue
    pen.fillText(String(label(n)), x, seen.top - OFFSET - 3)
  }
  pen.globalAlpha = 1
}

/** The multiples, among some cells, of a power of two that is at least `gap`.
 * @param {number} first
 * @param {number} count
 * @param {number} gap */
function marksOf(first, count, gap) {
  const stride = 2 ** Math.max(Math.ceil(Math.log2(gap)), 0)
  const marks = []
  for (let n = Math.ceil(first / stride) * stride; n < first + count; n += stride) marks.push(n)
  return marks
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} width
 */
export function shortened(pen, text, width) {
  const share = width / pen.measureText(text).width
  return share >= 1 ? text : `${text.slice(0, Math.max(share * text.length - 2, 1))}…`
}
