// Sends a file in the pieces that the server asks for, and again after Reconnect.

import { build, part, write } from "../../shell/browser/dom.js"
import { Retry } from "../../shell/connection/retry.js"
import { keep, kept } from "../../shell/connection/state_store.js"
import { drawForm } from "./form.js"

/** @import { Form } from "./form.js" */
/** @typedef {{number?: number, settings?: object}} InUse */
/** @typedef {{label: string, holds: string, limit: number, form: Form, in_use: InUse}} State */

/** @param {{model: Model<State>}} component */
export function render({ model }) {
  const root = build(`<div><button></button><input type="file" hidden><p role="alert"></p>
    <section aria-label="How the file was read"></section></div>`)
  const [button, input] = [part(root, "button"), part(root, "input", HTMLInputElement)]
  button.title = `Upload ${model.holds} of up to ${model.limit} MB, or drop it here.`
  /** @type {Map<number, File>} */
  const files = new Map()
  const offering = new Retry(model, 500)
  let latest = 0

  /** @param {number} [share] of the file that has been sent, while one is on its way */
  function show(share, complaint = "") {
    write(button, share === undefined ? model.label : `Uploading… ${Math.floor(100 * share)}%`)
    button.style.setProperty("--sent", `${100 * (share ?? 0)}%`)
    write(part(root, "p"), complaint)
  }

  /** @param {File | undefined} file
   * @param {object | null} settings */
  function offer(file, settings = null) {
    if (!file) return
    latest = Date.now()
    files.set(latest, file)
    const send = () =>
      model.send_msg({ name: file.name, size: file.size, number: latest, settings })
    offering.start(send)
    send()
    show(0)
  }

  model.on("msg:custom", async ({ number, start, end }) => {
    const file = files.get(number)
    if (!file || number !== latest) return
    offering.stop()
    if (end === undefined) return show()
    show(start / file.size)
    try {
      model.send_msg({ number, piece: await file.slice(start, end).arrayBuffer() })
    } catch {
      show(undefined, `${file.name} could not be opened. Is it a folder, or has it moved?`)
    }
  })
  button.onclick = () => input.click()
  input.onchange = () => {
    offer(input.files?.[0])
    input.value = "" // so that the same file can be chosen again
  }
  button.ondragover = (event) => event.preventDefault()
  button.ondrop = (event) => {
    event.preventDefault()
    offer(event.dataTransfer?.files[0])
  }

  keep(model.label, () => [files.get(model.in_use.number ?? 0), model.in_use.settings])
  kept(model.label).then(([file, settings] = []) => offer(file, settings))
  const draw = () => drawForm(part(root, "section"), model.form, (m) => model.send_msg(m))
  model.on("form", draw)
  draw()
  show()
  return root
}
