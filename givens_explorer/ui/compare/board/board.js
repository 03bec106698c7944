// The answer so far: a sentence, the plot, the strip of winners and the table.

import { build, part, write } from "../../shell/browser/dom.js"
import { curvesOf } from "./curves.js"
import { Dots } from "./dots.js"
import { htmlElement, namedMethod } from "./elements.js"
import { Frame } from "./frame.js"
import { stripOf, tableOf } from "./verdicts.js"

const RACE_DRAWN = 400 // milliseconds until a race that was opened below has its height

/** @param {{model: Model<{picture: Compared, served: boolean, opened: number}>}} component */
export function render({ model }) {
  const root = build(`<div class="board">
    <p class="headline"></p>
    <div class="legend"></div>
    <div class="plot">
      <svg role="group" aria-label="Every run"><g class="axes"></g><g class="curves"></g></svg>
      <output></output>
    </div>
    <div class="strip"></div>
    <div class="means"><table></table></div>
    <p class="caveat"></p>
    <div class="end"></div>
  </div>`)
  root.classList.toggle("served", model.served)
  const plot = part(root, ".plot")
  const dots = new Dots(part(root, "output"), ({ column, draw }) =>
    model.send_msg({ column, draw }),
  )
  part(root, "svg").append(dots.layer)

  function drawPlot() {
    if (!plot.clientWidth) return
    const frame = new Frame(model.picture, plot.clientWidth, plot.clientHeight)
    part(root, ".axes").replaceChildren(...frame.axes())
    part(root, ".curves").replaceChildren(...curvesOf(frame))
    dots.show(frame)
  }

  function show() {
    const { picture } = model
    const key = picture.seeds
      ? "A dot is a draw: click it for its race. Lines are means, and bands a standard deviation."
      : "This target is not random, so each method runs once. Click a dot for its race."
    write(part(root, ".headline"), picture.headline)
    write(part(root, ".caveat"), picture.caveat)
    const legend = [...picture.methods.map(namedMethod), htmlElement("small", "", key)]
    part(root, ".legend").replaceChildren(...legend)
    part(root, ".strip").replaceChildren(...(picture.methods.length > 1 ? stripOf(picture) : []))
    part(root, "table").replaceChildren(...tableOf(picture))
    drawPlot()
  }

  function showRace() {
    part(root, ".end").scrollIntoView({ block: "start", behavior: "smooth" })
  }

  new ResizeObserver(drawPlot).observe(plot)
  model.on("picture", show)
  model.on("opened", () => setTimeout(showRace, RACE_DRAWN))
  show()
  return root
}
