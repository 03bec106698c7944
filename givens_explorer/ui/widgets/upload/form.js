// How a file was read: a sentence, its first rows, and a menu for each guess.

import { build, part } from "../../shell/browser/dom.js"

/** @typedef {{label: string, tooltip: string, options: [string, object][], chosen: number}} Menu */
/** @typedef {object} Form
 * @property {string} [name] the file's
 * @property {number} number the browser's name for the file
 * @property {string} sentence
 * @property {string} failure
 * @property {string[][]} rows
 * @property {boolean} headed whether the first row names the columns
 * @property {string[]} roles what each column was read as
 * @property {Menu[]} menus each option has the keywords that it stands for */

/** @typedef {(message: {number: number, keywords: object}) => void} Choose */

/** @param {HTMLElement} section
 * @param {Form} form
 * @param {Choose} choose
 * @param {() => void} [remove] */
export function drawForm(section, form, choose, remove) {
  const focused = section.querySelector(":focus")?.getAttribute("aria-label")
  section.hidden = !form.name
  section.classList.remove("busy")
  if (!form.name) return section.replaceChildren()
  const [sentence, menus] = [element("p", ` ${form.sentence}`), build(`<div class="menus"></div>`)]
  sentence.prepend(element("b", form.name))
  if (remove) sentence.append(" ", Object.assign(element("button", "Remove"), { onclick: remove }))
  section.replaceChildren(sentence, ...(form.rows.length ? [firstRows(form)] : []), menus)
  for (const { label, tooltip, options, chosen } of form.menus) {
    const select = document.createElement("select")
    select.append(...options.map(([text]) => new Option(text)))
    Object.assign(select, { ariaLabel: label, selectedIndex: chosen })
    select.onchange = () => {
      section.classList.add("busy")
      choose({ number: form.number, keywords: options[select.selectedIndex][1] })
    }
    menus.appendChild(Object.assign(element("label", label), { title: tooltip })).append(select)
    if (label === focused) select.focus()
  }
}

/** A file that was refused while another is in use. Its own form, which may mend it, is folded.
 * @param {HTMLElement} place
 * @param {Form} form
 * @param {Choose} choose */
export function drawRefused(place, form, choose) {
  if (!form.name) return place.replaceChildren()
  if (!place.firstChild) place.append(build(`<details><summary></summary><div></div></details>`))
  const fold = part(place, "details", HTMLDetailsElement)
  const draw = () => drawForm(part(fold, "div"), fold.open ? form : { ...form, name: "" }, choose)
  part(fold, "summary").textContent = `Read ${form.name} another way`
  fold.ontoggle = draw
  draw()
}

/** @param {Form} form */
function firstRows({ rows, roles, headed }) {
  const frame = build(`<div class="rows" tabindex="0"><table></table></div>`)
  const table = /** @type {HTMLTableElement} */ (frame.firstElementChild)
  if (roles.some(Boolean)) {
    const tags = Object.assign(table.insertRow(), { className: "roles" })
    tags.append(...roles.map((role) => element("td", role)))
  }
  for (const [place, cells] of rows.entries()) {
    const tag = headed && !place ? "th" : "td"
    const row = table.insertRow()
    for (const [column, text] of cells.entries()) {
      const cell = row.appendChild(Object.assign(element(tag, text), { title: text }))
      cell.classList.toggle("unused", roles.some(Boolean) && !roles[column])
    }
  }
  return frame
}

/** @param {string} tag
 * @param {string} text */
function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text })
}
