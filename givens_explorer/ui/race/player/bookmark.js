// Where the visitor is in a race, carried through Reconnect.

/** @import { Player, Scene } from "./player.js" */
import { keep, kept } from "../../shell/connection/state_store.js"

const STATE_KEY = "race"

/** What tells one race from another, and where the visitor is in it.
 * @param {Player} player */
function bookmarkOf({ playhead, options, enlarged, cards }) {
  const { lineup, lanes, budget } = playhead.race
  const lens = cards.find((card) => card.lane === enlarged)?.picture.lens
  return {
    race: JSON.stringify([lineup.status, lineup.lanes, budget]),
    position: playhead.goal,
    speed: playhead.speed,
    choices: options.choices,
    enlarged: enlarged ? lanes.indexOf(enlarged) : -1,
    lens: lens && { zoom: lens.zoom, middle: lens.middle },
    polishings: lanes.map((lane) => lane.state?.polishings ?? 0),
  }
}

export class Bookmark {
  /** That of the lost page, until its race is back. @type {ReturnType<typeof bookmarkOf> | undefined} */
  #place
  /** And its zoom, until its picture is. @type {ReturnType<typeof bookmarkOf>["lens"]} */
  #lens

  /** @param {Player} player */
  constructor(player) {
    this.player = player
    keep(STATE_KEY, () => {
      const place = this.#place ?? bookmarkOf(player)
      return { ...place, lens: this.#lens ?? place.lens }
    })
    kept(STATE_KEY).then((place) => {
      this.#place = place
      player.redraw()
    })
  }

  /** Call this after each frame.
   * @param {Scene} scene */
  restore(scene) {
    const [place, { player }] = [this.#place, this]
    if (this.#lens) this.#zoom(scene)
    if (!(place && scene.race.ready && place.race === bookmarkOf(player).race)) return
    player.setSpeed(place.speed)
    player.playhead.seek(place.position)
    player.choose(place.choices)
    player.enlarge(scene.race.lanes[place.enlarged] ?? null)
    for (const [lane, times] of place.polishings.entries()) {
      if (times) player.onPolish(lane, times)
    }
    this.#place = undefined
    this.#lens = place.lens
  }

  /** How close a wiring can be seen depends on its length, so this waits for the last rotation.
   * @param {Scene} scene */
  #zoom({ enlarged, playhead }) {
    const picture = this.player.cards.find((card) => card.lane === enlarged)?.picture
    if (picture && playhead.mode === "seeking") return
    if (picture) Object.assign(picture.lens, this.#lens)
    this.#lens = undefined
    this.player.redraw()
  }
}
