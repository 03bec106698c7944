// The board in a document that holds its picture.

import { part } from "../../shell/browser/dom.js"
import { tellHeight } from "../../shell/stills/tell_height.js"
import { render } from "./board.js"

const storedPicture = part(document.body, "script[type='application/json']").textContent
const ignore = () => {}
/** @type {any} */
const fixedModel = {
  picture: JSON.parse(storedPicture),
  served: false,
  on: ignore,
  send_msg: ignore,
}
part(document.body, "main").append(render({ model: fixedModel }))
tellHeight()
