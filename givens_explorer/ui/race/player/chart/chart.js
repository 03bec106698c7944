// One measure against rotations or time, with a line for each method.

import { Axis, tickLabel } from "../../../shell/browser/axis.js"
/** @import { Lane } from "../race.js" */
/** @import { Scene } from "../player.js" */
import { build, part, write } from "../../../shell/browser/dom.js"
import { Surface } from "../canvas.js"
import { figure } from "../cards/figures.js"
import { GUIDE } from "../colors.js"
import { boxesOf, freePlace } from "./labels.js"

const POINTS = 160 // at most, to a line
const LOG_FLOOR = 1e-6 // an exact method leaves the chart, or it would flatten all the others
const AHEAD = 12 // pixels past the lines' ends, from where a click goes on into the race
const [LEFT, TOP, RIGHT, BOTTOM] = [36, 6, 10, 16] // pixels around the plot

/** @typedef {{lane: Lane, rotation: number, x: number, y: number}} Point */
/** @typedef {{rotation: number, point?: Point}} Aim */

export class Chart {
  root = build(
    `<figure><i class="down"></i><div></div><i class="across"></i><output></output></figure>`,
  )
  /** In pixels. @type {{x: number, y: number} | null} */
  #pointer = null
  /** What a place in the last picture stands for. @type {(x: number, y: number) => Aim | null} */
  #aim = () => null

  /**
   * @param {ChartSpec} spec
   * @param {() => void} redraw
   * @param {(rotation: number) => void} seek
   */
  constructor(spec, redraw, seek) {
    this.spec = spec
    this.surface = new Surface(redraw)
    const { canvas } = this.surface
    write(part(this.root, ".down"), spec.title)
    part(this.root, "div").append(canvas)
    canvas.onpointermove =
      canvas.onpointerdown =
      canvas.onpointerleave =
        (event) => {
          this.#pointer =
            event.type === "pointerleave" ? null : { x: event.offsetX, y: event.offsetY }
          redraw()
        }
    canvas.onclick = (event) => {
      const aim = this.#aim(event.offsetX, event.offsetY)
      if (aim) seek(aim.rotation)
    }
  }

  /** @param {Scene} scene */
  show(scene) {
    const { surface } = this
    const { measure, title, least } = this.spec
    const { race, playhead, along, log } = scene
    write(part(this.root, ".across"), along === "seconds" ? "compute seconds" : "rotations")
    surface.canvas.ariaLabel = `${title} by ${along}, on a ${log ? "log" : "linear"} scale`
    if (!surface.width) return
    const lines = race.lanes.map((lane) => this.#line(lane, scene))
    const polished = race.lanes.map((lane) => Reflect.get(playhead.sweep(lane) ?? {}, measure))
    const guide = this.spec.guide ?? undefined
    const points = lines.flat()
    const values = [...points.map(({ y }) => y), ...polished, guide].filter(
      (y) => typeof y === "number",
    )
    const x = new Axis(xLimits(points, scene), [LEFT, surface.width - RIGHT])
    const y = new Axis(yLimits(values, least, log), [surface.height - BOTTOM, TOP], log)
    surface.clear(scene.pixelRatio)
    this.#paintAxes(x, y, guide, scene.theme.ink)
    const { pen } = surface
    pen.save()
    pen.beginPath()
    pen.rect(0, 0, surface.width, surface.height - BOTTOM + 3)
    pen.clip()
    for (const [n, line] of lines.entries()) this.#paintLine(line, polished[n], x, y)
    pen.restore()
    if (measure === "error") this.#paintCrossings(scene, lines, x, y)
    this.#aim = (across, down) => aimOf({ x: across, y: down }, points, x, y, scene)
    this.#showAim(x, y, scene)
  }

  /**
   * The start, every so many steps, and the last. Strides are powers of two, so that the points
   * already drawn stay where they are. A measure known only at checkpoints runs straight between.
   * @param {Lane} lane
   * @param {Scene} scene
   */
  #line(lane, { playhead, along }) {
    const values = lane.series[this.spec.measure] ?? [] // the last race's charts outlast it
    const count = Math.min(playhead.position, values.length - 1)
    const stride = 2 ** Math.max(Math.ceil(Math.log2(count / POINTS)), 0)
    const points = []
    for (let end = 0; count >= 0 && end < count + stride; end += stride) {
      let n = Math.min(end, count)
      while (n > end - stride && Number.isNaN(values[n])) n--
      const x = along === "seconds" ? lane.series.seconds[n] : n
      if (n > end - stride) points.push({ lane, rotation: n, x, y: values[n] })
    }
    return points
  }

  /**
   * @param {Axis} x
   * @param {Axis} y
   * @param {number | undefined} guide
   * @param {string} ink
   */
  #paintAxes(x, y, guide, ink) {
    const { surface } = this
    const level = (/** @type {number} */ value) => {
      const height = Math.round(y.at(value)) + 0.5
      return [x.pixels[0], height, x.pixels[1], height]
    }
    const [ticks, { pen }] = [y.ticks(26), surface]
    surface.segments(ticks.flatMap(level), GUIDE, 1, 0.22)
    if (guide) {
      pen.setLineDash([5, 4])
      surface.segments(level(guide), GUIDE, 1)
      pen.setLineDash([])
    }
    Object.assign(pen, {
      fillStyle: ink,
      globalAlpha: 0.7,
      textBaseline: "middle",
      textAlign: "right",
    })
    for (const tick of ticks) pen.fillText(tickLabel(tick), LEFT - 5, y.at(tick))
    pen.textAlign = "center"
    for (const tick of x.ticks(50)) pen.fillText(tickLabel(tick), x.at(tick), surface.height - 6)
    pen.globalAlpha = 1
  }

  /**
   * @param {Point[]} line
   * @param {number | undefined} polished the measure after polishing
   * @param {Axis} x
   * @param {Axis} y
   */
  #paintLine(line, polished, x, y) {
    const [last, { pen }] = [line.at(-1), this.surface]
    if (!last) return
    const { color } = last.lane.method
    Object.assign(pen, { strokeStyle: color, fillStyle: color, lineWidth: 2, lineJoin: "bevel" })
    pen.beginPath()
    for (const point of line) pen.lineTo(x.at(point.x), y.at(point.y))
    pen.stroke()
    const [across, up] = [x.at(last.x), y.at(last.y)]
    pen.beginPath()
    pen.arc(across, up, 3.5, 0, 2 * Math.PI)
    pen.fill()
    if (typeof polished !== "number") return
    const tip = Math.min(y.at(polished), y.pixels[0])
    pen.setLineDash([2, 3])
    this.surface.segments([across, up, across, tip], color, 2)
    pen.setLineDash([])
    const down = polished > last.y ? -1 : 1 // polishing may raise a measure that is not its aim
    pen.fill(new Path2D(`M${across} ${tip + 3 * down}l5 ${-9 * down}h-10z`))
  }

  /** N_eps, where a line first falls under the guide.
   * @param {Scene} scene
   * @param {Point[][]} lines
   * @param {Axis} x
   * @param {Axis} y */
  #paintCrossings({ race, playhead, along }, lines, x, y) {
    const { pen, width } = this.surface
    const height = y.at(race.lineup.epsilon ?? 0)
    const room = { left: LEFT, right: width, top: 0, bottom: y.pixels[0] }
    const taken = lines.flatMap((line) => boxesOf(line.map((p) => [x.at(p.x), y.at(p.y)])))
    for (const { state, series, method } of race.lanes) {
      if (!state?.n_eps || state.n_eps > playhead.position) continue
      const across = x.at(along === "seconds" ? series.seconds[state.n_eps] : state.n_eps)
      const text = `Nε = ${state.n_eps}`
      const box = freePlace(across, height, pen.measureText(text).width, room, taken)
      Object.assign(pen, { fillStyle: method.color, textAlign: "left" })
      pen.fill(new Path2D(`M${across} ${height - 6}l5 6l-5 6l-5-6z`))
      pen.fillText(text, box.left, (box.top + box.bottom) / 2)
    }
  }

  /**
   * @param {Axis} x
   * @param {Axis} y
   * @param {Scene} scene
   */
  #showAim(x, y, { along, still }) {
    const [pointer, tip] = [this.#pointer, part(this.root, "output")]
    const aim = pointer && !still && this.#aim(pointer.x, pointer.y)
    if (!aim) return write(tip, "")
    const { point, rotation } = aim
    if (!point) {
      this.surface.segments([x.at(rotation), y.pixels[0], x.at(rotation), y.pixels[1]], GUIDE, 1)
      return write(tip, `Go to rotation ${rotation}`)
    }
    const { label, color } = point.lane.method
    const when = along === "seconds" ? `${figure(point.x)} s` : `rotation ${rotation}`
    write(tip, `${label}: ${figure(point.y)} at ${when}`)
    const pen = Object.assign(this.surface.pen, { strokeStyle: color, lineWidth: 2 })
    pen.beginPath()
    pen.arc(x.at(point.x), y.at(point.y), 5, 0, 2 * Math.PI)
    pen.stroke()
  }
}

/** The nearest point of any line; or past their ends, the rotation on the axis.
 * @param {{x: number, y: number}} pointer
 * @param {Point[]} points
 * @param {Axis} x
 * @param {Axis} y
 * @param {Scene} scene
 * @returns {Aim | null} */
function aimOf(pointer, points, x, y, { along, playhead, race }) {
  if (!points.length) return null
  if (along !== "seconds" && pointer.x > x.at(playhead.position) + AHEAD) {
    const rotation = Math.round((pointer.x - x.at(0)) / (x.at(1) - x.at(0)))
    return { rotation: Math.min(rotation, race.end) }
  }
  const distance = (/** @type {Point} */ point) =>
    Math.hypot(x.at(point.x) - pointer.x, y.at(point.y) - pointer.y)
  const point = points.reduce((a, b) => (distance(b) < distance(a) ? b : a))
  return { rotation: point.rotation, point }
}

/** Limits move in rare jumps, so that the eye can follow the lines.
 * @param {Point[]} points
 * @param {Scene} scene
 * @returns {[number, number]} */
function xLimits(points, { along, race }) {
  const least = along === "seconds" ? 1e-3 : 1000
  const most =
    least * 2 ** Math.ceil(Math.log2(Math.max(least, ...points.map(({ x }) => x)) / least))
  const top = along === "seconds" || !race.ready ? most : Math.min(most, Math.max(race.end, 2))
  return [-0.015 * top, 1.01 * top]
}

/**
 * @param {number[]} values
 * @param {number} least that the measure can be
 * @param {boolean} log
 * @returns {[number, number]}
 */
function yLimits(values, least, log) {
  const most = values.length ? Math.max(...values, 1e-3) : 1
  const high = 1.04 * 2 ** (Math.ceil(4 * Math.log2(most) - 1e-3) / 4)
  if (least > 0) return [log ? 0.95 * least : least - 0.04 * high, high]
  const low = Math.max(Math.min(...values, most / 2), LOG_FLOOR)
  return [log ? 0.8 * 10 ** Math.floor(Math.log10(low)) : -0.03 * high, high]
}
