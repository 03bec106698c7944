// The player in a file that holds its whole race.

import { part } from "../../shell/browser/dom.js"
import { tellHeight } from "../../shell/stills/tell_height.js"
import { pictureButton } from "./picture_button.js"
import { Player } from "./player.js"
import { unpack } from "./wire.js"

if (parent !== window) {
  document.body.classList.add("framed")
  tellHeight()
}

const stored = part(document.body, "script[type='application/gzip']")
const packed = await (await fetch(`data:application/gzip;base64,${stored.textContent}`)).blob()
const bytes = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")))
const [lineup, ...entries] = unpack(await bytes.arrayBuffer())
stored.remove()

const saved = new Player(lineup)
saved.take(entries)
saved.playhead.tick(Infinity) // shows any polishing as done
part(document.body, "main").replaceChildren(Object.assign(saved.root, { player: saved }))
saved.listen()
addEventListener("keydown", (event) => saved.press(event))
saved.options.root.append(pictureButton(saved))
