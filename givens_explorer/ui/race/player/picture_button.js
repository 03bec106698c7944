// The way to a PNG where no server offers one.

/** @import { Player } from "./player.js" */
import { build } from "../../shell/browser/dom.js"

/** @param {Player} player */
export function pictureButton(player) {
  const button = build(
    `<button type="button" title="Save the stage as it stands.">Export PNG</button>`,
  )
  button.onclick = () => player.exportPicture()
  return button
}
