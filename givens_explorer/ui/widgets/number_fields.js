// Fields for numbers. Each sends its text, and then shows what the server has made of it.

import { build, part, write } from "../shell/browser/dom.js"
import { keepKeys } from "../shell/browser/notebook.js"
import { Retry } from "../shell/connection/retry.js"

/** @typedef {Record<"name" | "label" | "remark" | "tooltip" | "text", string>} Field */

const REFUSAL_SHOWN = 8000 // milliseconds
const FIELD = `<fieldset><legend aria-hidden="true"><span></span><i>i</i></legend>
  <button value="down"><span></span></button>
  <input inputmode="decimal" maxlength="100" autocomplete="off" spellcheck="false">
  <button value="up"><span></span></button></fieldset>`

/** @param {{model: Model<{fields: Field[], refusal: {name: string, text: string}}>}} component */
export function render({ model }) {
  const root = build(`<div class="fields"></div>`)
  const patience = new Retry(model, 3000) // for a message that the server never answers
  /** Those with text that has not been sent. @type {Set<Element>} */
  const typing = new Set()

  // It floats under its field: a phone's drawer hides the notices, and nothing moves in mid-click.
  const refusal = build(`<p role="alert"></p>`)
  let refusalTimer = 0

  /** @param {string} name */
  function newField(name) {
    const element = Object.assign(build(FIELD), { name })
    const input = part(element, "input", HTMLInputElement)
    /** @param {string} [step] */
    function send(step) {
      if (typing.delete(input)) model.send_msg({ name, text: input.value })
      if (step) model.send_msg({ name, step })
      patience.start(show)
    }
    input.oninput = () => {
      typing.add(input)
      refusal.remove()
    }
    input.onblur = () => send()
    input.onkeydown = (event) => {
      if (event.key === "Escape") dropTyping()
      const step = { Enter: "", ArrowUp: "up", ArrowDown: "down" }[event.key]
      if (step === undefined) return
      event.preventDefault()
      send(step)
    }
    for (const button of element.querySelectorAll("button"))
      button.onclick = () => send(button.value)
    return element
  }

  function show() {
    patience.stop()
    const elements = model.fields.map(({ name, label, remark, tooltip, text }) => {
      const element = part(root, `[name="${name}"]`) ?? newField(name)
      const input = part(element, "input", HTMLInputElement)
      write(part(element, "legend span"), label + remark)
      write(part(element, "[value=down] span"), `Decrease ${label}`)
      write(part(element, "[value=up] span"), `Increase ${label}`)
      element.title = input.title = tooltip
      input.ariaLabel = label + remark
      if (!typing.has(input)) setText(input, text)
      return element
    })
    // Moving a field would take the focus from it, so the others come and go around it.
    for (const old of [...root.children]) {
      if (!elements.some((element) => element === old)) old.remove()
    }
    for (const [n, element] of elements.entries()) {
      if (element !== root.children[n]) root.insertBefore(element, root.children[n] ?? null)
    }
  }

  function dropTyping() {
    typing.clear()
    refusal.remove()
    show()
  }

  function showRefusal() {
    write(refusal, model.refusal.text)
    root.querySelector(`[name="${model.refusal.name}"]`)?.append(refusal)
    refusal.scrollIntoView({ block: "nearest" })
    clearTimeout(refusalTimer)
    refusalTimer = setTimeout(() => refusal.remove(), REFUSAL_SHOWN)
  }

  keepKeys(root)
  addEventListener("popstate", dropTyping)
  model.on("remove", () => removeEventListener("popstate", dropTyping))
  model.on("refusal", showRefusal)
  model.on(["fields", "heard"], show)
  show()
  return root
}

/** A number that is selected, to be typed over, stays so.
 * @param {HTMLInputElement} input
 * @param {string} text */
function setText(input, text) {
  if (input.value === text) return
  const selected = input.matches(":focus") && input.selectionStart !== input.selectionEnd
  input.value = text
  if (selected) input.select()
}
