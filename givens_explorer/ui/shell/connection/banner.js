// Says when the server is lost, switches off what needs it, and offers the way back.
//
// While it is lost, `document.documentElement.dataset.connection` is "lost", and every element of
// the class "needs-server" is inert. Each change is announced by "givens-connection" on `window`.

import { build, part, write } from "../browser/dom.js"
import { startHeartbeat } from "./heartbeat.js"
import { collectSavedState, storeSavedState, sweepSavedState } from "./state_store.js"

const NEWS = {
  silent: ["The server is not answering.", "The page will carry on by itself if it does."],
  closed: ["The connection to the server is lost.", "What has already arrived stays on the page."],
  unreachable: ["The server still does not answer.", "Check your network, and try again."],
}

/** @param {{model: Model}} component */
export function render({ model }) {
  /** @type {"open" | "silent" | "closed" | "leaving"} */
  let phase = "open"
  let warned = false // that an upload will be lost
  const html = document.documentElement
  const banner = build(`<div class="lost-connection"><span role="alert"><b></b> <span></span></span>
    <button title="Load this page again, and come back to where you are.">Reconnect</button></div>`)
  const button = part(banner, "button", HTMLButtonElement)

  /** @param {string[]} news */
  function say([headline, advice]) {
    write(part(banner, "b"), headline)
    write(part(banner, "b + span"), advice)
  }

  /** @param {"open" | "silent" | "closed"} next */
  function enter(next) {
    if (phase === next || phase === "closed" || phase === "leaving") return
    const wasLost = phase !== "open"
    const lost = next !== "open"
    phase = next
    if (lost) say(NEWS[next])
    if (lost === wasLost) return
    if (lost) {
      html.dataset.connection = "lost"
      document.body.append(banner)
    } else {
      delete html.dataset.connection
      banner.remove()
    }
    switchOff(document, lost)
    window.dispatchEvent(new CustomEvent("givens-connection", { detail: { lost } }))
  }

  async function reconnect() {
    if (!(await serverAnswers())) return say(NEWS.unreachable)
    const files = await storeSavedState()
    if (files.length && !warned) {
      warned = true
      return say([
        `This browser cannot keep ${files.join(" and ")}, as happens in a private window.`,
        "Reconnect, and then upload again.",
      ])
    }
    phase = "leaving"
    location.reload()
  }

  button.onclick = async () => {
    Object.assign(button, { disabled: true, textContent: "Trying…" })
    await reconnect()
    Object.assign(button, { disabled: false, textContent: "Reconnect" })
  }
  new ResizeObserver(() => html.style.setProperty("--banner", `${banner.offsetHeight}px`)).observe(
    banner,
  )
  const stopHeartbeat = startHeartbeat(model, (answering) => enter(answering ? "open" : "silent"))
  model.document.on_event("connection_lost", () => {
    stopHeartbeat()
    enter("closed")
  })
  collectSavedState().then(sweepSavedState)
}

/** Asks for a file, since asking for the page would start a session. */
async function serverAnswers() {
  const { src } = part(document.head, 'script[src*="/bokeh.min.js"]', HTMLScriptElement)
  try {
    const signal = AbortSignal.timeout(8000)
    return (await fetch(src, { method: "HEAD", cache: "no-store", signal })).ok
  } catch {
    return false
  }
}

/** @param {Document | ShadowRoot} root
 * @param {boolean} off */
function switchOff(root, off) {
  for (const element of root.querySelectorAll("*")) {
    if (element instanceof HTMLElement && element.matches(".needs-server")) {
      element.inert = off
      element.style.filter = off ? "grayscale(1) opacity(0.45)" : ""
    } else if (element.shadowRoot) switchOff(element.shadowRoot, off)
  }
}
