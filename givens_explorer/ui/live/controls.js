// A Live's controls. The server owns their state, and is told of each frame that has been drawn.

import { build, part, write } from "../shell/browser/dom.js"
import { handLayoutsDown } from "../shell/browser/nested_layouts.js"
import { keepKeys } from "../shell/browser/notebook.js"
import { insist } from "../shell/connection/retry.js"
import { SPEEDS, showPlaying, showSpeed, transportParts } from "../widgets/transport_parts.js"

/** @typedef {{label: string, color: string, text: string}} Standing */
/** @typedef {{number: number, rotation: number, end: number, over: boolean, status: string, runs: Standing[]}} Frame */

const FULL_SPEED = 0
const TOOLTIPS = {
  Play: "Play or pause.",
  Step: "Make one rotation.",
  End: "Run to the end at full speed.",
}

/** @param {{model: Model<{frame: Frame, playing: boolean, speed: number, heard: boolean}>, view: BokehView}} component */
export function render({ model, view }) {
  const root = build(`<div class="live"><div class="controls transport">${transportParts(TOOLTIPS)}
    <div class="timeline"></div></div><div class="standings"></div></div>`)
  const slider = part(root, ".speed", HTMLInputElement)
  const lines = model.frame.runs.map(lineOf)
  part(root, ".standings").append(...lines)
  let connected = true

  function show() {
    const { rotation, end, over, status, runs } = model.frame
    for (const control of root.querySelectorAll("button, input")) {
      control.toggleAttribute("disabled", over || !model.heard || !connected)
    }
    showPlaying(root, model.playing && connected)
    write(part(root, ".counter"), `Rotation ${rotation} of ${end}`)
    write(part(root, ".status"), connected ? status : "The connection is lost. Reload the page.")
    part(root, ".timeline").style.setProperty("--done", `${(100 * rotation) / Math.max(end, 1)}%`)
    for (const [n, run] of runs.entries()) write(part(lines[n], "span"), run.text)
  }
  function showSlider() {
    if (!slider.matches(":active")) showSpeed(root, model.speed || Infinity)
  }
  const drawn = () => ({ drawn: model.frame.number })

  part(root, ".play").onclick = (click) => {
    if (click.detail === 2) return // the second click of a double one would undo the first
    model.send_msg({ press: model.playing ? "pause" : "play" })
  }
  for (const press of ["step", "end"]) {
    part(root, `.${press}`).onclick = () => model.send_msg({ press })
  }
  slider.oninput = () => {
    const speed = SPEEDS[slider.valueAsNumber]
    showSpeed(root, speed)
    model.send_msg({ speed: speed < Infinity ? speed : FULL_SPEED })
  }
  model.on(["playing", "heard"], show)
  model.on("speed", showSlider)
  model.on("frame", () => {
    show()
    const message = drawn()
    // Bokeh paints in the next animation frame, and a timer that is set in it runs after that.
    requestAnimationFrame(() => setTimeout(() => model.send_msg(message)))
  })
  model.document.on_event("connection_lost", () => {
    connected = false
    show()
  })
  keepKeys(root)
  handLayoutsDown(view)
  insist(model, drawn)
  show()
  showSlider()
  return root
}

/** @param {Standing} run */
function lineOf({ label, color }) {
  const line = build(`<div class="standing"><i></i><b></b><span></span></div>`)
  part(line, "i").style.background = color
  write(part(line, "b"), label)
  return line
}
