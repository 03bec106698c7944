// The player on a served page or in a notebook: it asks the server for what it is about to need.

import { build, isOnPageOf, part, write } from "../../shell/browser/dom.js"
import { keepKeys } from "../../shell/browser/notebook.js"
import { Retry } from "../../shell/connection/retry.js"
import { Bookmark } from "./bookmark.js"
import { pictureButton } from "./picture_button.js"
import { Player } from "./player.js"
import { unpack } from "./wire.js"

/** @import { Scene } from "./player.js" */
/** @typedef {Model<{lineup: Lineup, view: View, served: boolean, examined: string}>} PlayerModel */

const REST = 60 // milliseconds between a small batch and the next request

/** One viewer's conversation with the server. */
class Line {
  #viewer = Math.random().toString(36)
  #feed = -1
  #have = 0
  /** What has been asked about this feed. */
  #asked = { rotations: 0, symmetric: false, graph: false }

  /**
   * @param {PlayerModel} model
   * @param {Player} player
   */
  constructor(model, player) {
    this.model = model
    this.player = player
    model.on("msg:custom", (message) => {
      if (message === "picture") player.exportPicture()
      else this.#hear(unpack(message), message.byteLength)
    })
    player.onMicroscope = (lane) => {
      this.send({ type: "microscope", lane, value: player.playhead.position })
    }
    player.onPolish = (lane, value) => this.send({ type: "polish", lane, value })
  }

  get answered() {
    return this.#feed >= 0
  }

  /** @param {Command} command */
  send(command) {
    if (this.player.live)
      this.model.send_msg({ ...command, feed: this.#feed, viewer: this.#viewer })
  }

  request = () => this.send({ type: "have", value: this.#have })

  /** Ask for twice the lead that is needed, so that asking is rare.
   * @param {Scene} scene */
  keepAhead({ race, playhead, view, live }) {
    if (!(race.ready && live)) return
    const [asked, { needed, goal }] = [this.#asked, playhead]
    const ample = 2 * needed - goal
    if (
      !race.complete &&
      (asked.rotations < needed || asked.rotations > Math.max(ample, race.reach + 64) * 2)
    ) {
      asked.rotations = ample
      this.send({ type: "want", value: Math.ceil(ample) })
    }
    if ((view === "symmetric" || view === "graph") && !asked[view]) {
      asked[view] = true
      this.send({ type: view, value: 1 })
    }
  }

  /**
   * @param {Batch} batch
   * @param {number} bytes
   */
  #hear({ viewer, feed, first, entries }, bytes) {
    if (viewer !== this.#viewer) return
    if (feed > this.#feed) {
      this.#feed = feed
      this.#have = 0
      this.#asked = { rotations: 0, symmetric: false, graph: false }
    }
    if (feed !== this.#feed || first !== this.#have) return // the answer to a repeated request
    this.#have += entries.length
    this.player.take(entries)
    const urgent = bytes > 2 ** 20 || this.player.playhead.race.reach === 0
    setTimeout(this.request, urgent ? 0 : REST)
  }
}

/** While the Microscope is open, the player gives way to a line that leads back.
 * @param {PlayerModel} model
 * @param {Player} player
 * @param {Line} line */
function giveWay(model, { root }, line) {
  const away = build(`<div class="away"><button>← Back to the race</button><span></span></div>`)
  /** The button that opened it. @type {HTMLElement | null} */
  let opener = null
  /** @param {string} examined */
  function show(examined) {
    const focused = root.querySelector(":focus")
    write(part(away, "span"), examined)
    root.classList.toggle("examining", examined !== "")
    if (examined && focused instanceof HTMLElement) opener = focused
    if (focused) (examined ? part(away, "button") : opener)?.focus()
  }
  part(away, "button").onclick = () => {
    line.send({ type: "return", value: 0 })
    show("")
  }
  model.on("examined", () => show(model.examined))
  root.prepend(away)
  show(model.examined)
}

/** @param {{model: PlayerModel}} component */
export function render({ model }) {
  const player = new Player(model.lineup)
  const { root } = player
  const line = new Line(model, player)
  const ending = new AbortController()
  const { signal } = ending
  model.on("remove", () => ending.abort())
  root.classList.toggle("served", model.served)
  player.choose({ view: model.view })
  model.on("view", () => player.choose({ view: model.view }))
  giveWay(model, player, line)

  function followConnection() {
    player.live = document.documentElement.dataset.connection !== "lost"
    player.redraw()
  }
  addEventListener("givens-connection", followConnection, { signal })
  followConnection()

  const bookmark = new Bookmark(player)
  const exporter = pictureButton(player) // for while the page's Export, which is the server's, is off
  player.options.root.append(exporter)
  player.onFrame = (scene) => {
    bookmark.restore(scene)
    exporter.hidden = scene.live || !scene.race.ready
    if (scene.live && model.view !== scene.view) model.view = scene.view
    line.keepAhead(scene)
  }

  // A notebook has uses of its own for the keys, so there they count only inside the player.
  keepKeys(root)
  const keyboard = model.served ? document.documentElement : root
  keyboard.addEventListener("keydown", (event) => player.press(event), { signal })
  player.listen((event) => model.served || isOnPageOf(root, event), signal)

  const greeting = new Retry(model, 250)
  greeting.start(() => (line.answered ? greeting.stop() : line.request()))
  line.request()
  return Object.assign(root, { player })
}
