// A slider with one value in flight at a time, which the server never pulls from under the hand.

export function render({ model }) {
  const root = document.createElement("label")
  root.className = "controls"
  root.title = model.tooltip
  root.innerHTML = `<span></span><input type="range" aria-label="${model.label}">`
  const [label, input] = root.children
  let waiting = false
  let moved = false
  let held = false
  let patience

  function describe() {
    const value = input.valueAsNumber
    label.innerHTML = model.label + (model.show_value ? `: <b>${value.toLocaleString("en")}</b>` : "")
    const share = (value - model.start) / (model.end - model.start)
    input.style.setProperty("--done", model.show_value ? `${100 * share}%` : "0%")
  }
  function show() {
    Object.assign(input, { min: model.start, max: model.end, step: model.step })
    if (!(waiting || moved || held)) input.value = model.value
    describe()
  }
  function send() {
    if (waiting || !moved) return
    waiting = true
    moved = false
    model.send_msg({ value: input.valueAsNumber })
    patience = setTimeout(release, 3000) // a page that is still loading does not answer
  }
  function release() {
    clearTimeout(patience)
    waiting = false
    send()
    show()
  }

  input.addEventListener("input", () => {
    moved = true
    describe()
    send()
  })
  input.addEventListener("pointerdown", () => (held = true))
  input.addEventListener("pointerup", () => (held = false))
  input.addEventListener("pointercancel", () => (held = false))
  input.dataset.lmSuppressShortcuts = true // or JupyterLab takes the arrow keys
  model.on(["start", "end", "value"], show)
  model.on("heard", () => requestAnimationFrame(release))
  show()
  return root
}
