// The player: it takes a feed's entries, and paints a frame whenever anything has changed.

/** @import { Theme } from "./colors.js" */
/** @import { Choices } from "./options.js" */
/** @import { Lane } from "./race.js" */
import { build, part, write } from "../../shell/browser/dom.js"
import { download } from "../../shell/browser/download.js"
import { Card } from "./cards/card.js"
import { Scale } from "./cards/scale.js"
import { Chart } from "./chart/chart.js"
import { themeOf } from "./colors.js"
import { Probe } from "./inspector/probe.js"
import { Options } from "./options.js"
import { Playhead } from "./playhead.js"
import { Race } from "./race.js"
import { snapshotOf } from "./snapshot.js"
import { claimSpaceBar } from "./space_bar.js"
import { Transport } from "./transport.js"

/** All that a frame shows.
 * @typedef {Choices & Setting} Scene
 * @typedef {object} Setting
 * @property {Race} race
 * @property {Playhead} playhead
 * @property {Theme} theme
 * @property {boolean} live whether a server can be asked for more
 * @property {Lane | null} enlarged the lane that fills the stage
 * @property {boolean} still whether it is for a file, where time does not matter
 * @property {number} pixelRatio the canvases' own pixels to a CSS pixel */

const LEAST_WIDTHS = { cards: 176, charts: 195 } // pixels
const PHONE = { width: 600, leastCard: 96 } // under that width, cards have a narrow layout
const BAR_WIDTH = 58 // pixels beside the cards, for the colour bar
const STILL_PIXEL_RATIO = 2 // times the screen's
const DOINGS = ["pointerdown", "keydown", "click", "input", "drop", "popstate"] // of a visitor's
const LONGEST_TICK = 0.25 // seconds: a tab that was hidden goes on from where it was

export class Player {
  root = build(`<div class="player" tabindex="-1">
    <div class="field"><div class="cards"></div></div>
    <div class="notes" role="status"></div>
    <div class="charts"></div>
  </div>`)
  options = new Options()
  probe = new Probe()
  live = false
  /** @type {Lane | null} */
  enlarged = null
  /** @type {Card[]} */
  cards = []
  /** Called after each frame. @type {(scene: Scene) => void} */
  onFrame = () => {}
  /** @type {(lane: number, times: number) => void} */
  onPolish = () => {}
  /** @type {(lane: number) => void} */
  onMicroscope = () => {}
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
    this.scale = new Scale(this.redraw)
    root.prepend(this.transport.root)
    part(root, ".field").append(this.scale.root, this.probe.root, this.probe.voice)
    part(root, ".field").after(options.root)
    options.root.onchange = () => this.choose({})
    // The stylesheet gives the text's colour a transition, so that a change of theme is an event.
    root.ontransitionend = ({ target }) => {
      if (target === root) this.#theme = null
      this.redraw()
    }
    new ResizeObserver(() => this.#arrange()).observe(root)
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

  /** Let one lane fill the stage, or with null show them all.
   * @param {Lane | null} lane */
  enlarge(lane) {
    const card = this.cards.find((card) => card.lane === (lane ?? this.enlarged))
    const focused = card?.root.querySelector(":focus")
    this.enlarged = lane
    this.root.classList.toggle("enlarged", lane !== null)
    for (const card of this.cards) card.root.classList.toggle("large", card.lane === lane)
    // The button that was pressed has gone, and would take the focus with it.
    if (focused?.matches("button")) card?.picture.surface.canvas.focus()
    this.redraw()
  }

  /** Follow what the visitor does outside the player, too.
   * @param {(event: Event) => boolean} [isOurs] whether it comes from the player's page
   * @param {AbortSignal} [signal] */
  listen(isOurs = () => true, signal = undefined) {
    const { transport } = this
    for (const type of DOINGS) {
      addEventListener(type, () => (transport.intent = null), { capture: true, signal })
    }
    addEventListener("givens-kernel-silent", (event) => isOurs(event) && this.#giveUpWaiting(), {
      capture: true,
      signal,
    })
    claimSpaceBar((event) => transport.shown && isOurs(event), transport.toggle, signal)
  }

  /** The keys that work wherever the focus is.
   * @param {KeyboardEvent} event */
  press(event) {
    const [target] = event.composedPath()
    const inMenu = target instanceof Element && target.closest("[role=menu], [role=listbox]")
    if (event.key === "Escape" && this.enlarged && !inMenu) this.enlarge(null)
    else this.transport.press(event)
  }

  /** Save the stage as it stands. */
  exportPicture() {
    const { root, playhead } = this
    const examining = root.classList.contains("examining")
    if (!playhead.race.ready || examining) return
    const scene = this.#scene(true)
    this.#show(scene)
    const name = `race-${playhead.position}.png`
    snapshotOf(root, scene).toBlob((blob) => blob && download(name, blob))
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
    this.playhead = new Playhead(race, this.#speed ?? lineup.speed ?? undefined)
    const { intent } = this.transport
    if (lineup.play || (race.ready && intent === "play")) this.playhead.mode = "playing"
    if (race.ready && intent === "end") this.playhead.seek(Infinity)
    if (lineup.phase !== "waiting") this.transport.intent = null
    if (lineup.view) this.choose({ view: lineup.view })
    if (race.ready) this.options.suit(lineup)
    const enlarged = lineup.play ? undefined : this.enlarged?.method.name
    this.probe.clear()
    this.cards = race.lanes.map((lane, n) => new Card(lane, n, this))
    part(this.root, ".cards").replaceChildren(...this.cards.map((card) => card.root))
    this.enlarge(race.lanes.find((lane) => lane.method.name === enlarged) ?? null)
    if (race.ready || !this.#charts.length) {
      this.#charts = lineup.charts.map((spec) => new Chart(spec, this.redraw, this.#seek))
      part(this.root, ".charts").replaceChildren(...this.#charts.map((chart) => chart.root))
    }
    this.#arrange()
  }

  #seek = (/** @type {number} */ rotation) => {
    this.playhead.seek(rotation)
    this.redraw()
  }

  /** Whether it would go on, but has come to the last rotation that has arrived. */
  get #held() {
    const { mode, position, race } = this.playhead
    return mode !== "paused" && position >= race.reach && !race.complete
  }

  #giveUpWaiting() {
    if (this.#held) this.#seek(this.playhead.position)
  }

  /** As few rows as fit, and those equally full. */
  #arrange() {
    const { root } = this
    const width = root.clientWidth
    /** @type {(name: string, room: number, least: number) => void} */
    const wrap = (name, room, least) => {
      const count = part(root, `.${name}`).childElementCount
      const rows = Math.ceil(count / Math.max(Math.floor(room / (least + 8)), 1))
      root.style.setProperty(`--${name}-across`, String(Math.ceil(count / rows)))
      root.style.setProperty(`--${name}-down`, String(rows))
    }
    if (width < PHONE.width) wrap("cards", width, PHONE.leastCard)
    else wrap("cards", width - BAR_WIDTH, LEAST_WIDTHS.cards)
    wrap("charts", width, LEAST_WIDTHS.charts)
  }

  /** @returns {Scene} */
  #scene(still = false) {
    const { playhead, live, enlarged } = this
    if (!this.#theme) {
      this.#theme = themeOf(this.root)
      this.root.style.setProperty("--paper", this.#theme.paper)
    }
    const [theme, pixelRatio] = [this.#theme, devicePixelRatio * (still ? STILL_PIXEL_RATIO : 1)]
    const { race } = playhead
    return { ...this.options.choices, race, playhead, theme, live, enlarged, still, pixelRatio }
  }

  /** @param {number} now in seconds */
  #paint(now) {
    const { playhead } = this
    this.#frame = 0
    if (!this.root.isConnected) return
    playhead.tick(this.#ticked ? Math.min(now - this.#ticked, LONGEST_TICK) : 0)
    const scene = this.#scene()
    const done = this.#show(scene)
    this.onFrame(scene)
    if (this.#held) this.root.dispatchEvent(new Event("givens-waiting", { composed: true }))
    this.#ticked = playhead.mode !== "paused" || playhead.moving ? now : 0
    if (!done || playhead.moving) this.redraw()
  }

  /** Returns false if a picture needs another frame.
   * @param {Scene} scene */
  #show(scene) {
    const { root } = this
    const cards = this.cards.filter(({ lane }) => lane === (scene.enlarged ?? lane))
    const behind = cards.filter((card) => !card.show(scene)).length
    const dense = cards.filter(({ picture }) => picture.drawing?.dense).length
    for (const chart of scene.enlarged ? [] : this.#charts) chart.show(scene)
    this.transport.show(scene)
    if (root.dataset.view !== scene.view) root.dataset.view = scene.view
    this.scale.show(scene, dense < cards.length)
    write(part(root, ".notes"), this.#notes(scene, dense > 0).join("\n"))
    this.probe.show()
    return !behind
  }

  /** What the lanes have come upon.
   * @param {Scene} scene
   * @param {boolean} dense whether any wiring shows only where its links are dense */
  #notes({ race: { lanes, lineup }, playhead }, dense) {
    const notes = lanes.flatMap(({ method, state, target }) => [
      state?.failure && `${method.label}: ${state.failure}`,
      target !== "target" && `${method.label}: ${lineup.why?.rebased}`,
    ])
    if (playhead.over && lanes.some(({ state }) => state?.eigenspace != null)) {
      notes.push(lineup.why?.eigenspace)
    }
    if (dense) {
      notes.push("Where links are too many to tell apart, the shading shows where they are dense.")
    }
    return notes.filter(Boolean)
  }
}
