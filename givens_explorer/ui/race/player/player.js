// The player: it takes a feed's entries, and paints a frame whenever anything has changed.

/** @import { Theme } from "./canvas.js" */
/** @import { Choices } from "./options.js" */
import { build, part, write } from "../../shell/browser/dom.js"
import { themeOf } from "./canvas.js"
import { Card } from "./cards/card.js"
import { Scale } from "./cards/scale.js"
import { Chart } from "./chart/chart.js"
import { Options } from "./options.js"
import { Playhead } from "./playhead.js"
import { MEASURES, Race } from "./race.js"
import { Transport } from "./transport.js"

/** All that a frame shows. `live` is whether a server can be asked for more.
 * @typedef {Choices & {race: Race, playhead: Playhead, theme: Theme, live: boolean}} Scene */

const LEAST_WIDTHS = { cards: 96, charts: 195 } // pixels
const LONGEST_TICK = 0.25 // seconds: a tab that was hidden goes on from where it was

export class Player {
  root = build(`<div class="player" tabindex="-1">
    <div class="field"><div class="cards"></div></div>
    <div class="notes" role="status"></div>
    <div class="charts"></div>
  </div>`)
  options = new Options()
  scale = new Scale()
  live = false
  /** @type {Card[]} */
  cards = []
  /** Called after each frame. @type {(scene: Scene) => void} */
  onFrame = () => {}
  /** @type {(lane: number) => void} */
  onPolish = () => {}
  /** @type {Chart[]} */
  #charts = []
  /** The visitor's, once chosen. @type {number | undefined} */
  #speed
  /** @type {Theme | null} */
  #theme = null
  #frame = 0
  #ticked = 0

  /** @param {Lineup} lineup */
  constructor(lineup) {
    const { root, options } = this
    this.playhead = new Playhead(new Race(lineup))
    this.transport = new Transport(this)
    root.prepend(this.transport.root)
    part(root, ".field").append(this.scale.root)
    part(root, ".field").after(options.root)
    options.root.onchange = () => this.choose({})
    // The stylesheet gives the text's colour a transition, so that a change of theme is an event.
    root.ontransitionend = ({ target }) => {
      if (target === root) this.#theme = null
      this.redraw()
    }
    new ResizeObserver(() => this.#arrange()).observe(part(root, ".charts"))
    this.take([lineup])
  }

  /** @param {Entry[]} entries */
  take(entries) {
    for (const entry of entries) {
      if (entry.type === "lineup") this.#begin(entry)
      else this.playhead.race.take(entry)
    }
    this.redraw()
  }

  /** @param {Partial<Choices>} choices */
  choose(choices) {
    this.options.set(choices)
    this.redraw()
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.playhead.speed = this.#speed = speed
  }

  redraw = () => {
    this.#frame ||= requestAnimationFrame((now) => this.#paint(now / 1000))
  }

  /** @param {Lineup} lineup */
  #begin(lineup) {
    const race = new Race(lineup)
    this.playhead = new Playhead(race, this.#speed)
    if (lineup.play) this.playhead.mode = "playing"
    if (lineup.view) this.choose({ view: lineup.view })
    this.cards = race.lanes.map((lane, n) => new Card(lane, this.redraw, () => this.onPolish(n)))
    part(this.root, ".cards").replaceChildren(...this.cards.map((card) => card.root))
    if (race.ready || !this.#charts.length) {
      const measures = MEASURES.filter((name) => lineup.graph || name !== "off_diagonal")
      this.#charts = measures.map((name) => new Chart(name, this.redraw))
      part(this.root, ".charts").replaceChildren(...this.#charts.map((chart) => chart.root))
    }
    this.#arrange()
  }

  /** As few rows as fit, and those equally full. */
  #arrange() {
    for (const [name, least] of Object.entries(LEAST_WIDTHS)) {
      const { childElementCount: count, clientWidth } = part(this.root, `.${name}`)
      const rows = Math.ceil(count / Math.max(Math.floor(clientWidth / (least + 8)), 1))
      this.root.style.setProperty(`--${name}-across`, String(Math.ceil(count / rows)))
    }
  }

  /** @param {number} now in seconds */
  #paint(now) {
    const { root, playhead, live } = this
    this.#frame = 0
    if (!root.isConnected) return
    playhead.tick(this.#ticked ? Math.min(now - this.#ticked, LONGEST_TICK) : 0)
    this.#theme ??= themeOf(root)
    const scene = {
      ...this.options.choices,
      race: playhead.race,
      playhead,
      theme: this.#theme,
      live,
    }
    const behind = this.cards.filter((card) => !card.show(scene)).length
    for (const chart of this.#charts) chart.show(scene)
    this.transport.show(scene)
    if (root.dataset.view !== scene.view) root.dataset.view = scene.view
    this.scale.show(
      scene,
      this.cards.some(({ picture }) => !picture.drawn.dense),
    )
    write(part(root, ".notes"), this.#notes(scene).join("\n"))
    this.onFrame(scene)
    this.#ticked = playhead.mode !== "paused" || playhead.moving ? now : 0
    if (behind || playhead.moving) this.redraw()
  }

  /** What the lanes have come upon.
   * @param {Scene} scene */
  #notes({ race: { lanes, lineup }, playhead, view }) {
    const notes = lanes.flatMap(({ method, state, target }) => [
      state?.failure && `${method.label}: ${state.failure}`,
      target !== "target" && `${method.label}: ${lineup.why?.rebased}`,
    ])
    if (playhead.over && lanes.some(({ state }) => state?.eigenspace != null)) {
      notes.push(lineup.why?.eigenspace)
    }
    if (view === "wiring" && this.cards.some(({ picture }) => picture.drawn.dense)) {
      notes.push("Where links are too many to tell apart, the shading shows where they are dense.")
    }
    return notes.filter(Boolean)
  }
}
