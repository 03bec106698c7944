// Draws a figure once it is on screen. It is a Bokeh document of its own, so it needs no
// server, and is not laid out again whenever something else on the page changes.

import { build } from "../shell/browser/dom.js"

/** @param {{model: Model<{item: string, ink: string, plots: number, plot_height: number}>}} component */
export function render({ model }) {
  const root = build(`<div class="embedded"></div>`)
  /** @type {{clear(): void} | undefined} */
  let views
  let drawn = ""
  let onScreen = false
  let queue = Promise.resolve()

  async function draw() {
    const item = model.item.replaceAll(model.ink, getComputedStyle(root).color)
    if (!onScreen || item === drawn) return
    drawn = item
    views?.clear()
    root.replaceChildren(...room())
    if (!item) return
    views = await Bokeh.embed.embed_item(JSON.parse(item), root)
    root.querySelector(".room")?.remove()
  }
  function redraw() {
    queue = queue.then(draw, draw)
  }
  /** Blank boxes that wrap as the plots will, so that nothing jumps when those are drawn. */
  function room() {
    const box = `<div style="height: ${model.plot_height}px"></div>`
    return model.item ? [build(`<div class="room">${box.repeat(model.plots)}</div>`)] : []
  }

  root.append(...room())
  const observer = new IntersectionObserver((entries) => {
    onScreen = entries[entries.length - 1].isIntersecting
    redraw()
  })
  observer.observe(root)
  root.addEventListener("transitionend", redraw) // the theme has changed the text's colour
  model.on("item", redraw)
  model.on("remove", () => {
    observer.disconnect()
    views?.clear()
  })
  return root
}
