// A method's card: its name, its picture, and in words and figures how it stands.

/** @import { Lane } from "../race.js" */
/** @import { Playhead } from "../playhead.js" */
/** @import { Player, Scene } from "../player.js" */
import { build, part, write } from "../../../shell/browser/dom.js"
import { Gestures } from "../inspector/gestures.js"
import { figure } from "./figures.js"
import { Picture } from "./picture.js"
import { PolishButtons, polishingInWords } from "./polishing.js"
import { Tools } from "./tools.js"

const CARD = `<section class="card">
  <header><span class="label"></span><span class="origin"></span><span class="rank"></span></header>
  <div class="stand"><div class="frame"><i class="across"></i><i class="down">row</i></div></div>
  <div class="figures"><span><span class="measure"></span> <b class="score"></b></span><span class="seconds"></span></div>
  <div class="foot"><span class="detail"></span>
    <button class="why" hidden title="Open this position in the Microscope, and see why the next rotation is chosen.">Microscope</button>
  </div>
  <div class="progress"></div>
</section>`
/** @type {Record<string, string>} */
const ENDINGS = { exact: "Exact", budget: "Budget spent", stalled: "Stalled", stopped: "Stopped" }
const MEASURES = { error: "error", off_diagonal: "off-diag." }
const CLOSE = 5e-4 // scores nearer than this look the same on the cards

export class Card {
  root = build(CARD)

  /**
   * @param {Lane} lane
   * @param {number} index of that lane
   * @param {Player} player
   */
  constructor(lane, index, player) {
    const { root } = this
    const { label, origin, rules, credit, summary, color } = lane.method
    this.lane = lane
    this.picture = new Picture(lane, player.redraw)
    this.gestures = new Gestures(this.picture, player)
    this.tools = new Tools(this.picture, player)
    this.polishButtons = new PolishButtons(lane, (times) => player.onPolish(index, times))
    Object.assign(this.picture.surface.canvas, {
      role: "application", // so that a screen reader passes the arrow keys on
      ariaLabel: `What ${label} has made of the matrix`,
      ariaDescription: "The arrow keys read it out, Enter enlarges it, and plus and minus zoom.",
    })
    root.ariaLabel = label
    root.style.setProperty("--color", color)
    part(root, ".label").replaceChildren(...titleOf(label))
    write(part(root, ".origin"), rules ? "stricter rules" : origin)
    part(root, "header").title = `${label}: ${summary} ${credit}. ${rules}`.trim()
    part(root, ".frame").append(this.picture.surface.canvas)
    part(root, ".stand").after(this.tools.root)
    part(root, ".foot").append(this.polishButtons.root)
    part(root, ".why").onclick = () => player.onMicroscope(index)
  }

  /** Returns false if its picture needs another frame.
   * @param {Scene} scene */
  show(scene) {
    const { root, lane } = this
    const { playhead, race } = scene
    const done = this.picture.show(scene)
    const score = scoreOf(lane, playhead)
    const seconds = lane.series.seconds[Math.min(playhead.position, lane.count)]
    const texts = {
      rank: leader(playhead) === lane ? rankOf(lane, playhead) : "",
      across: this.picture.drawing?.caption ?? "",
      measure: MEASURES[measureOf(playhead)],
      score: score === undefined ? "…" : figure(score),
      seconds: seconds === undefined ? "" : `took ${duration(seconds)}`,
      detail: detailOf(lane, playhead),
    }
    for (const [name, text] of Object.entries(texts)) write(part(root, `.${name}`), text)
    part(root, ".detail").title = texts.detail
    const offers = scene.live && !scene.still
    this.polishButtons.show(playhead, offers)
    root.classList.toggle("polished", Boolean(playhead.sweep(lane)))
    const waits = playhead.mode === "paused" && playhead.position < lane.count
    part(root, ".why").toggleAttribute("hidden", !(offers && race.lineup.small && waits))
    root.classList.toggle("zoomed", this.picture.lens.zoom > 1)
    if (scene.enlarged) this.tools.show()
    part(root, ".progress").style.scale = `${lane.state?.progress?.fraction ?? 0} 1`
    return done
  }
}

/**
 * @param {Lane} lane
 * @param {Playhead} playhead
 * @returns {number | undefined}
 */
function scoreOf(lane, playhead) {
  const measure = measureOf(playhead)
  const series = lane.series[measure]
  let step = Math.min(playhead.position, lane.count)
  // Once columns have been turned, the off-diagonal norm is known only at checkpoints.
  while (Number.isNaN(series[step])) step--
  return playhead.sweep(lane)?.[measure] ?? series[step]
}

/** @param {Playhead} playhead */
function measureOf(playhead) {
  return playhead.race.lineup.judged_by ?? "error"
}

/** @param {Playhead} playhead */
function leader(playhead) {
  const [first, second] = playhead.race.lanes
    .map((lane) => ({ lane, score: scoreOf(lane, playhead) ?? Infinity }))
    .sort((a, b) => a.score - b.score)
  return second?.score < Infinity && second.score - first.score > CLOSE ? first.lane : null
}

/** Where eigenvalues repeat, the least error is no win if another lane has a better Fourier basis.
 * @param {Lane} first by its score
 * @param {Playhead} playhead */
function rankOf(first, playhead) {
  if (!playhead.over) return "leads"
  if (measureOf(playhead) !== "error") return "wins"
  const toBeat = (first.state?.eigenspace ?? 0) - CLOSE
  const outdone = playhead.race.lanes.some((lane) => (lane.state?.eigenspace ?? Infinity) < toBeat)
  return outdone ? "least error" : "wins"
}

/** @param {LaneState | null} state */
function endingOf(state) {
  return state?.ending === "stalled" && state.solved ? "Solved" : ENDINGS[state?.ending ?? ""]
}

/**
 * @param {Lane} lane
 * @param {Playhead} playhead
 */
function detailOf(lane, playhead) {
  const { state, product } = lane
  const { budget, lineup, ready } = playhead.race
  const [count, over] = [Math.min(playhead.position, lane.count), playhead.isOver(lane)]
  const parts = []
  if (state?.phase === "failed") return "This method failed."
  if (playhead.sweep(lane)) {
    parts.push(polishingInWords(lane, playhead))
    if (!playhead.isSettled(lane) || state?.aim?.measure === "eigenspace_error") return `${parts}.`
  } else if (state?.progress) {
    return `${state.progress.stage}: ${Math.round(100 * state.progress.fraction)}%`
  } else if (state?.hurried && !lane.ended) {
    return `Finishing for the export: ${lane.count} of ${budget}`
  } else if (over) {
    parts.push(`${endingOf(state)} after ${lane.count} rotations`)
  } else if (product && count) {
    const side = product.right[count - 1] ? "columns" : "rows"
    parts.push(`Turned ${side} ${product.i[count - 1]} and ${product.j[count - 1]}`)
  } else {
    return ready && !product ? "Matching the columns…" : lane.method.summary
  }
  if (over && state?.infidelity && state.ending !== "exact") {
    parts.unshift(`Infidelity ${figure(state.infidelity)}`)
  } else if (over && state?.eigenspace != null) {
    parts.unshift(`Eigenspace error ${figure(state.eigenspace)}`)
  } else if (state?.n_eps != null && state.n_eps <= count) {
    const under = measureOf(playhead) === "error" ? "Under" : "Error under"
    parts.push(`${under} ${lineup.epsilon} at ${state.n_eps}`)
  }
  return `${parts.join(". ")}.`
}

/** @param {number} seconds */
function duration(seconds) {
  return seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(1)} s`
}

/** A label's nodes. In "Lp descent, p = 1.5", a narrow card spares a word to keep the exponent.
 * @param {string} label */
function titleOf(label) {
  return label
    .split(/( descent)(?=,)/)
    .map((text, n) =>
      Object.assign(build("<span>"), { textContent: text, className: n % 2 ? "spare" : "" }),
    )
}
