// Says when a notebook's kernel does not answer: it is busy, or it has forgotten this page.
//
// A steady heartbeat would keep the kernel from ever being idle. So it is asked only when the page
// appears, when the page is used, and when anything in it dispatches "givens-waiting". While it is
// silent, "givens-kernel-silent" is dispatched again and again. Capture it on `window`.

import { build, isOnPageOf, write } from "../browser/dom.js"
import { Retry } from "../connection/retry.js"

const LAST_QUIET_TRY = 6 // about seven seconds
const SILENCE =
  "Waiting for the kernel. If this notebook was reopened, or its kernel restarted, " +
  "run the cell again."

/** @param {{model: Model}} component */
export function render({ model }) {
  const notice = build(`<div class="notice notice-warning" role="status"></div>`)
  const asking = new Retry(model, 1000)
  const ending = new AbortController()
  /** "again" is asking, with a newer reason to ask than the question that is on its way.
   * @type {"resting" | "asking" | "again"} */
  let phase = "resting"

  function ask() {
    if (phase !== "resting") {
      phase = "again"
      return
    }
    phase = "asking"
    asking.start((tries) => {
      if (tries >= LAST_QUIET_TRY) {
        write(notice, SILENCE)
        notice.dispatchEvent(new Event("givens-kernel-silent", { composed: true }))
      }
      model.send_msg("there?")
    })
  }

  model.on("msg:custom", () => {
    const again = phase === "again"
    asking.stop()
    write(notice, "")
    phase = "resting"
    if (again) ask()
  })
  for (const type of ["pointerup", "keyup", "givens-waiting"]) {
    addEventListener(type, (event) => isOnPageOf(notice, event) && ask(), {
      capture: true,
      signal: ending.signal,
    })
  }
  model.on("remove", () => ending.abort())
  ask()
  return notice
}
