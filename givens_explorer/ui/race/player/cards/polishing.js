// A lane's Polish and Undo, and the account of what polishing has gained.

/** @import { Lane } from "../race.js" */
/** @import { Playhead } from "../playhead.js" */
import { build, part } from "../../../shell/browser/dom.js"
import { figure, figuresApart } from "./figures.js"

export class PolishButtons {
  root = build(`<span class="polishing">
    <button class="undo" hidden title="Take back the last polishing.">Undo</button>
    <button class="polish" hidden>Polish</button>
  </span>`)

  /**
   * @param {Lane} lane
   * @param {(times: number) => void} ask for so many polishings in all
   */
  constructor(lane, ask) {
    const times = () => lane.state?.polishings ?? 0
    this.lane = lane
    part(this.root, ".polish").onclick = () => ask(times() + 1)
    part(this.root, ".undo").onclick = () => ask(times() - 1)
  }

  /**
   * @param {Playhead} playhead
   * @param {boolean} offered whether there is a server to ask
   */
  show(playhead, offered) {
    const { lane, root } = this
    const [aim, polish] = [lane.state?.aim, part(root, ".polish")]
    const ready = offered && playhead.isSettled(lane)
    polish.toggleAttribute("hidden", !(ready && aim?.improvable))
    part(root, ".undo").toggleAttribute("hidden", !(ready && lane.state?.polishings))
    if (aim) polish.title = `Choose every rotation anew, ten times over, to lower the ${aim.name}.`
  }
}

/** Before and after, for a lane that shows a sweep.
 * @param {Lane} lane
 * @param {Playhead} playhead */
export function polishingInWords(lane, playhead) {
  const [aim, after] = [lane.state?.aim, playhead.sweep(lane)?.score]
  const word = playhead.isSettled(lane) ? "Polished" : "Polishing"
  if (aim?.before == null || after === undefined) return word
  const swept = playhead.swept(lane)
  const sweeps = `${swept} sweep${swept === 1 ? "" : "s"}`
  const apart = figuresApart(aim.before, after)
  if (!apart) return `${word}: the ${aim.name} stays at ${figure(after)} after ${sweeps}`
  if (aim.measure === "error" && figure(aim.before) !== figure(after)) {
    return `${word}: down from ${figure(aim.before)} in ${sweeps}` // to the card's large figure
  }
  return `${word}: ${aim.name} from ${apart[0]} to ${apart[1]} in ${sweeps}`
}
