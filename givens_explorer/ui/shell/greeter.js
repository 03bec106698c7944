// Tells the server that the page is on screen.

import { insist } from "./insist.js"
import { isDarkNotebook } from "./notebook.js"

/** @param {{model: Model<{heard: boolean}>}} component */
export function render({ model }) {
  insist(model, () => ({ dark: isDarkNotebook() }))
}
