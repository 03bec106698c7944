// A row of buttons. Each sends its label.

export function render({ model }) {
  const root = document.createElement("div")
  root.className = "controls"
  root.innerHTML = `<div class="buttons"></div>`
  const buttons = Object.entries(model.tooltips).map(([label, tooltip]) =>
    Object.assign(document.createElement("button"), {
      textContent: label,
      title: tooltip,
      className: label === model.primary ? "play" : "",
      onclick: () => model.send_msg(label),
    }),
  )
  root.firstChild.append(...buttons)
  function show() {
    for (const button of buttons) button.disabled = model.locked.includes(button.textContent)
  }
  model.on("locked", show)
  show()
  return root
}
