// The buttons, the timeline and the speed.

/** @import { Player, Scene } from "./player.js" */
import { build, part, write } from "../../shell/browser/dom.js"
import { SPEEDS, showPlaying, showSpeed, transportParts } from "../../widgets/transport_parts.js"

const TOOLTIPS = {
  Play: "Play or pause the race (space).",
  Reset: "Go back to the start.",
  Back: "Undo one rotation (left arrow).",
  Step: "Make one rotation (right arrow).",
  End: "Run to the end.",
}
const OWN_ARROWS = `input:not([type=range], [type=checkbox]), .speed, .dial input, textarea,
  select, [contenteditable], [role=combobox], [role=menu], [role=listbox]`

export class Transport {
  root = build(`<div class="controls transport">${transportParts(TOOLTIPS)}
    <input class="timeline" type="range" min="0" value="0" aria-label="Timeline"
      title="Drag to any rotation, backwards or forwards.">
  </div>`)
  timeline = part(this.root, ".timeline", HTMLInputElement)
  speed = part(this.root, ".speed", HTMLInputElement)

  /** What Play or End was last pressed for, until the visitor does anything else. A race that
   * begins meanwhile was asked for before that press, and is the one that it was meant for.
   * @type {"play" | "end" | null} */
  intent = null

  /** @param {Player} player */
  constructor(player) {
    const seek = (/** @type {number} */ rotation) => player.playhead.seek(rotation)
    const from = () => (player.playhead.mode === "seeking" ? "goal" : "position")
    const actions = {
      play: (/** @type {MouseEvent} */ click) => {
        if (click.detail === 2) return // the second click of a double one would undo the first
        this.intent = player.playhead.mode === "paused" ? "play" : null
        if (player.playhead.race.ready) player.playhead.toggle()
      },
      reset: () => seek(0),
      back: () => seek(player.playhead.position - 1),
      step: () => seek(player.playhead[from()] + 1),
      end: () => {
        seek(Infinity)
        this.intent = "end"
      },
    }
    for (const [name, act] of Object.entries(actions)) part(this.root, `.${name}`).onclick = act
    this.timeline.oninput = () => seek(this.timeline.valueAsNumber)
    this.speed.oninput = () => player.setSpeed(SPEEDS[this.speed.valueAsNumber])
    for (const type of ["click", "input"]) this.root.addEventListener(type, player.redraw)
  }

  /** Whether it is on screen, as it is not while the Microscope is open. */
  get shown() {
    return this.root.offsetWidth > 0
  }

  toggle = () => part(this.root, ".play").click()

  /** The arrow keys, unless what has the focus needs them.
   * @param {KeyboardEvent} event */
  press(event) {
    const [target] = event.composedPath()
    const name = { ArrowLeft: "back", ArrowRight: "step" }[event.key]
    if (!name || !this.shown || event.ctrlKey || event.metaKey || event.altKey) return
    if (!(target instanceof Element) || target.closest(OWN_ARROWS)) return
    part(this.root, `.${name}`).click()
    event.preventDefault()
    event.stopPropagation()
  }

  /** @param {Scene} scene */
  show(scene) {
    const [{ root }, { race, playhead }] = [this, scene]
    for (const control of root.querySelectorAll("button, input")) {
      const takesIntent = race.lineup.phase === "waiting" && control.matches(".play, .end")
      control.toggleAttribute("disabled", !race.ready && !takesIntent)
      control.ariaDisabled = race.ready ? null : "true"
    }
    showPlaying(root, playhead.mode !== "paused")
    const share = (/** @type {number} */ value) => `${(100 * value) / Math.max(race.end, 1)}%`
    Object.assign(this.timeline, { max: race.end, value: playhead.goal })
    this.timeline.style.setProperty("--done", share(playhead.position))
    this.timeline.style.setProperty("--known", share(Math.max(race.reach, playhead.position)))
    showSpeed(root, playhead.speed, race.ready)
    write(part(root, ".counter"), race.ready ? `Rotation ${playhead.position} of ${race.end}` : "")
    const { text, waiting } = statusOf(scene)
    write(part(root, ".status"), text)
    part(root, ".status").title = text
    root.classList.toggle("waiting", waiting)
  }
}

/** @param {Scene} scene */
function statusOf({ race, playhead, view, live }) {
  const { status, phase } = race.lineup
  const needed = view === "symmetric" ? ["target", "symmetric"] : ["target"]
  const missing = race.ready && needed.find((name) => race.arrived(name) < 1)
  const held = playhead.position >= race.reach && !race.complete
  if (!live && (missing || (race.ready && held))) {
    return { text: "The rest needs the server.", waiting: false }
  }
  if (missing) {
    const text = `Receiving the matrix: ${Math.floor(100 * race.arrived(missing))}%`
    return { text, waiting: true }
  }
  if (view === "graph" && race.ready && !race.network) {
    return { text: live ? "Laying out the graph…" : "The graph needs the server.", waiting: live }
  }
  if (race.wait && held) return { text: race.wait, waiting: true }
  return { text: status, waiting: live && phase === "waiting" }
}
