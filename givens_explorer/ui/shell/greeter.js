// Tells the server, until it has heard, that the page is on screen.

import { isDarkNotebook } from "./notebook.js"

/** @param {{model: Model<{heard: boolean}>}} component */
export function render({ model }) {
  const timer = setInterval(() => {
    if (model.heard) clearInterval(timer)
    else model.send_msg({ dark: isDarkNotebook() })
  }, 200)
  model.on("remove", () => clearInterval(timer))
}
