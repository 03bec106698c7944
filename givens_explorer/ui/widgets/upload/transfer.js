// Sends a file in the pieces that the server asks for, and again on the tab's next page.

import { build, part, write } from "../../shell/browser/dom.js"
import { insist, Retry } from "../../shell/connection/retry.js"
import { addressMeansUpload, keep, kept } from "../../shell/connection/state_store.js"
import { drawForm, drawRefused } from "./form.js"
import { KeptUpload, sweepUploads } from "./kept_upload.js"
import { pasteBox } from "./paste.js"

/** @import { Form } from "./form.js" */
/** @typedef {{number?: number, settings?: object}} InUse */
/** @typedef {{label: string, holds: string, limit: number, form: Form, refused: Form}} Shown */
/** @typedef {Record<"served" | "resumes" | "removable" | "heard", boolean>} Flags */
/** @typedef {Shown & Flags & {slot: string, pasted_name: string, in_use: InUse}} State */

/** @param {{model: Model<State>}} component */
export function render({ model }) {
  const root = build(`<div><button></button><input type="file" hidden><p role="alert"></p>
    <section aria-label="How the file was read"></section><aside></aside></div>`)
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
    write(part(root, "[role=alert]"), complaint)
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

  if (model.pasted_name) input.after(pasteBox((text) => offer(new File([text], model.pasted_name))))

  const keptUpload = new KeptUpload(model.slot)
  const resumes = model.resumes && (model.slot !== "target" || addressMeansUpload())
  let keeping = false // whether what the tab keeps is in use on this page

  async function keepWhatIsInUse() {
    const file = files.get(model.in_use.number ?? 0)
    if (keeping && !file) keptUpload.setAside()
    keeping = Boolean(file)
    if (file && !(await keptUpload.keep(file, model.in_use.settings))) {
      show(undefined, `The browser could not keep ${file.name}, so a reload will lose it.`)
    }
  }

  async function resume() {
    const [file, settings] = (await kept(model.label)) ?? []
    if (file) return offer(file, settings)
    const found = resumes && (await keptUpload.recall())
    if (!found || latest) return
    if (found.file) offer(found.file, found.settings)
    else insist(model, () => ({ lost: found.name }))
  }

  function remove() {
    keptUpload.forget()
    show()
    model.send_msg({ remove: true })
  }

  if (model.served) {
    keep(model.label, () => [files.get(model.in_use.number ?? 0), model.in_use.settings])
    model.on("in_use", keepWhatIsInUse)
    resume().then(sweepUploads)
  }
  const choose = (/** @type {object} */ message) => model.send_msg(message)
  function draw() {
    drawForm(part(root, "section"), model.form, choose, model.removable ? remove : undefined)
    drawRefused(part(root, "aside"), model.refused, choose)
  }
  model.on(["form", "refused"], draw)
  draw()
  show()
  return root
}
