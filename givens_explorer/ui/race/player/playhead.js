// Where in a race we are, how that moves with the clock, and how far ahead the server must be.

/** @import { Lane, Race } from "./race.js" */
import { SPEEDS } from "../../widgets/transport_parts.js"

const RACE_SECONDS = 10
const AHEAD_SECONDS = 2
const AHEAD_STEPS = 16 // even when paused, so that Step and Play need not wait for the network
const EASING_SECONDS = 0.4
const SWEEPS_A_SECOND = 4 // slow enough to watch

export class Playhead {
  /** "seeking" approaches a rotation that is not yet computed.
   * @type {"paused" | "playing" | "seeking"} */
  mode = "paused"
  /** The rotation that is sought, or else the one that is shown. */
  goal = 0
  #place = 0 // with its fraction
  /** How many of its sweeps each lane shows. @type {Map<Lane, number>} */
  #swept = new Map()

  /**
   * @param {Race} race
   * @param {number} [speed] by default, the one at which the race lasts about ten seconds
   */
  constructor(race, speed) {
    const misfit = (/** @type {number} */ speed) =>
      Math.abs(Math.log((speed * RACE_SECONDS) / Math.max(race.budget, 1)))
    this.race = race
    this.speed = speed ?? SPEEDS.reduce((a, b) => (misfit(b) < misfit(a) ? b : a))
  }

  get position() {
    return Math.floor(this.#place)
  }

  get over() {
    return this.race.complete && this.position >= this.race.end
  }

  /** Whether time alone would change anything. */
  get moving() {
    const sweeping = this.race.lanes.some((lane) => this.swept(lane) < lane.sweepCount)
    return sweeping || (this.mode !== "paused" && this.position < this.race.reach)
  }

  /** The rotations that the server should have computed by now. */
  get needed() {
    const ahead = this.mode === "playing" ? this.speed * AHEAD_SECONDS : 0
    return Math.min(this.goal + ahead + AHEAD_STEPS, this.race.budget + 1)
  }

  /** @param {Lane} lane */
  isOver(lane) {
    return lane.ended && this.position >= lane.count
  }

  /** @param {Lane} lane */
  swept(lane) {
    return Math.floor(this.#swept.get(lane) ?? 0)
  }

  /** Whether a lane shows its end, with all the polishing that was asked for.
   * @param {Lane} lane */
  isSettled(lane) {
    const finished = lane.state?.phase === "finished"
    return finished && this.isOver(lane) && this.swept(lane) === lane.sweepCount
  }

  /** The sweep of polishing that a lane shows, if it shows one.
   * @param {Lane} lane */
  sweep(lane) {
    return this.isOver(lane) ? lane.sweeps[this.swept(lane) - 1] : undefined
  }

  toggle() {
    if (this.mode !== "paused") return this.seek(this.position)
    if (this.over) this.seek(0)
    this.mode = "playing"
  }

  /** @param {number} rotation */
  seek(rotation) {
    this.goal = Math.min(Math.max(rotation, 0), this.race.end)
    this.#place = Math.min(this.goal, Math.max(this.race.reach, this.position))
    this.mode = this.#place < this.goal ? "seeking" : "paused"
  }

  /** @param {number} seconds since the last tick */
  tick(seconds) {
    for (const lane of this.race.lanes) {
      const swept = (this.#swept.get(lane) ?? 0) + seconds * SWEEPS_A_SECOND
      this.#swept.set(lane, Math.min(swept, lane.sweepCount))
    }
    if (this.mode === "paused") return
    const { reach, end, complete } = this.race
    const limit = this.mode === "seeking" ? Math.min(this.goal, reach) : reach
    // Steps arrive in bursts. Easing towards the last of them turns those into steady motion.
    const eased = complete ? Infinity : Math.max((reach - this.#place) / EASING_SECONDS, 20)
    const speed = Math.min(this.mode === "playing" ? this.speed : Infinity, eased)
    if (seconds) this.#place = Math.max(Math.min(this.#place + speed * seconds, limit), this.#place)
    this.goal = this.mode === "seeking" ? Math.min(this.goal, end) : this.position
    if (this.mode === "seeking" ? this.position >= this.goal : this.over) this.seek(this.position)
  }
}
