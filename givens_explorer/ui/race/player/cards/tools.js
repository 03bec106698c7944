// The buttons that enlarge a lane, zoom it, and bring the others back.

/** @import { Player } from "../player.js" */
/** @import { Picture } from "./picture.js" */
import { build, part, write } from "../../../shell/browser/dom.js"
import { ZOOM_STEP } from "../inspector/gestures.js"

const TOOLS = {
  enlarge: [
    "Enlarge",
    "Fill the stage with this lane (double click).",
    "M21 11V3h-8l3.3 3.3-10 10L3 13v8h8l-3.3-3.3 10-10z",
  ],
  out: ["Zoom out", "Zoom out (scroll, pinch or −).", "M5 11h14v2H5z"],
  whole: ["Show all", "Show the whole picture (0).", ""],
  in: [
    "Zoom in",
    "Zoom in (scroll, pinch or +), and drag to move about.",
    "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z",
  ],
  shrink: [
    "All lanes",
    "Go back to all the lanes (Escape).",
    "M22 3.4 16.7 8.7 20 12h-8V4l3.3 3.3L20.6 2zM3.4 22l5.3-5.3L12 20v-8H4l3.3 3.3L2 20.6z",
  ],
}
const TOOL_BUTTONS = Object.entries(TOOLS).map(
  ([name, [label, tooltip, icon]]) =>
    `<button class="${name}" aria-label="${label}" title="${tooltip}">
      <svg viewBox="0 0 24 24"><path d="${icon}"/></svg></button>`,
)

export class Tools {
  root = build(`<div class="tools">${TOOL_BUTTONS.join("")}</div>`)

  /**
   * @param {Picture} picture
   * @param {Player} player
   */
  constructor({ lens, lane }, player) {
    this.lens = lens
    const actions = {
      enlarge: () => player.enlarge(lane),
      out: () => lens.magnify(1 / ZOOM_STEP),
      whole: () => lens.reset(),
      in: () => lens.magnify(ZOOM_STEP),
      shrink: () => player.enlarge(null),
    }
    for (const [name, act] of Object.entries(actions)) part(this.root, `.${name}`).onclick = act
    this.root.onclick = player.redraw
  }

  show() {
    const { zoom } = this.lens
    write(part(this.root, ".whole"), `${Number(zoom.toFixed(zoom < 10 ? 1 : 0))}×`)
  }
}
