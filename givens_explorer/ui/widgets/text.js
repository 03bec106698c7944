// Shows the server's HTML, and reports the value of any button in it that is clicked.

export function render({ model }) {
  const root = document.createElement("div")
  function draw() {
    const focused = root.querySelector(":focus")?.value
    root.innerHTML = model.html
    root.querySelector(`button[value="${focused}"]`)?.focus({ preventScroll: true })
  }
  root.addEventListener("click", (event) => {
    const button = event.target.closest("button")
    if (button) model.send_msg(button.value)
  })
  model.on("html", draw)
  draw()
  return root
}
