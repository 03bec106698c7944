// The space bar plays and pauses, unless a visitor who works by keyboard needs it for a control.

const TAKES_TEXT = `input:not([type=range], [type=checkbox], [type=radio]), textarea,
  [contenteditable], [role=menu], [role=listbox]`
const WORKED_BY_SPACE = "button, input:not([type=range]), select, summary, [role=combobox]"

/** A click leaves the focus on its control, which would then answer the space bar as well. So a
 * control gets that key only once Tab has been used since the last click.
 * @param {(event: Event) => boolean} applies whether the player is to hear of this key at all
 * @param {() => void} toggle
 * @param {AbortSignal} [signal] */
export function claimSpaceBar(applies, toggle, signal) {
  let tabbing = false
  let claimed = false

  /** @param {KeyboardEvent} event */
  function isForThePlayer(event) {
    const [target] = event.composedPath()
    if (event.ctrlKey || event.metaKey || event.altKey || !applies(event)) return false
    if (!(target instanceof Element) || target.closest(TAKES_TEXT)) return false
    return !(tabbing && target.matches(WORKED_BY_SPACE))
  }

  /** @param {KeyboardEvent} event */
  function hear(event) {
    if (event.key === "Tab") tabbing = true
    if (event.key !== " ") return
    const pressed = event.type === "keydown" && !event.repeat
    if (pressed) claimed = isForThePlayer(event)
    if (!claimed) return
    event.preventDefault() // also of the key's release, on which a button or a box acts
    event.stopPropagation()
    if (pressed) toggle()
  }

  const first = { capture: true, signal } // ahead of Material's controls, and of JupyterLab
  addEventListener("keydown", hear, first)
  addEventListener("keyup", hear, first)
  addEventListener("pointerdown", () => (tabbing = false), first)
}
