// A folded box into which a matrix is pasted or typed.

import { build, part } from "../../shell/browser/dom.js"

const PASTE_BOX = `<details class="paste"><summary>Or paste a matrix</summary>
  <textarea rows="5" wrap="off" spellcheck="false" autocapitalize="off" aria-label="A pasted matrix"
    placeholder="[0.6 -0.8; 0.8 0.6]&#10;&#10;From NumPy, PyTorch, MATLAB, R,&#10;Julia, LaTeX, Mathematica&#10;or a spreadsheet"></textarea>
  <button disabled title="Ctrl+Enter does the same.">Use this matrix</button>
</details>`

/** @param {(text: string) => void} use */
export function pasteBox(use) {
  const box = build(PASTE_BOX)
  const area = part(box, "textarea", HTMLTextAreaElement)
  const button = part(box, "button", HTMLButtonElement)
  box.ontoggle = () => area.focus()
  area.oninput = () => button.toggleAttribute("disabled", !area.value.trim())
  area.onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault()
      event.stopPropagation() // or JupyterLab would run the cell
      button.click()
    }
  }
  button.onclick = () => use(area.value)
  return box
}
