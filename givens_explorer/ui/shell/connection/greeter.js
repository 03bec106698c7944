// Tells the server that the page is on screen.

import { isDarkNotebook } from "../browser/notebook.js"
import { insist } from "./retry.js"

/** @param {{model: Model<{heard: boolean}>}} component */
export function render({ model }) {
  insist(model, () => ({ dark: isDarkNotebook() }))
}
