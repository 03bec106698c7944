// Shows the server's HTML, and reports the value of any button in it that is clicked.

/** @param {{model: Model<{html: string}>}} component */
export function render({ model }) {
  const root = document.createElement("div")
  function draw() {
    const focused = root.querySelector(":focus")?.getAttribute("value")
    root.innerHTML = model.html
    const again = root.querySelector(`button[value="${focused}"]`)
    if (again instanceof HTMLElement) again.focus({ preventScroll: true })
  }
  root.addEventListener("click", (event) => {
    const button = event.target instanceof Element && event.target.closest("button")
    if (button) model.send_msg(button.value)
  })
  model.on("html", draw)
  draw()
  return root
}
