// Hands the browser a file that the server has made.

import { download } from "../shell/browser/download.js"

/** @param {{model: Model}} component */
export function render({ model }) {
  model.on("msg:custom", (/** @type {{name: string, data: ArrayBuffer}} */ { name, data }) =>
    download(name, new Blob([data])),
  )
}
