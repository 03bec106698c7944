// Writes the server's address into the history, and tells the server of Back and Forward.

import { Retry } from "../connection/retry.js"
import { addressMeansUpload } from "../connection/state_store.js"

/** @param {{model: Model<{address: {search: string, moves: number, replace: boolean}}>}} component */
export function render({ model }) {
  const retry = new Retry(model, 200)
  let { moves } = model.address
  let serverHasUpload = false

  function write(replace = model.address.replace) {
    const { search } = model.address
    serverHasUpload ||= !new URLSearchParams(search).has("problem")
    if (model.address.moves !== moves) return
    retry.stop()
    if (search === location.search) return
    history[replace ? "replaceState" : "pushState"](null, "", search + location.hash)
  }
  function move() {
    if (!serverHasUpload && addressMeansUpload()) return location.reload() // which sends it again
    const message = { moves: ++moves, search: location.search }
    retry.start(() => model.send_msg(message))
    model.send_msg(message)
  }

  model.on("address", () => write())
  addEventListener("popstate", move)
  model.on("remove", () => removeEventListener("popstate", move))
  // A page that the browser has kept in its memory has lost its connection.
  addEventListener("pageshow", (event) => event.persisted && location.reload())
  const [loaded] = performance.getEntriesByType("navigation")
  const wentBack = loaded && new URL(loaded.name).search !== location.search // while it was loading
  // Until its upload is back, the page shows a stand-in, which a reload must not find in the address.
  if (wentBack) move()
  else if (!addressMeansUpload()) write(true)
}
