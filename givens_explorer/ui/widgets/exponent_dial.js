// The slider for Lp's exponent, and a picture of the potential that follows the hand.

import { build, part } from "../shell/browser/dom.js"
import { slider } from "./slider_core.js"

const [WIDTH, HEIGHT, INSET] = [72, 40, 3]
const REACH = 0.25 // the largest size that is drawn: potentials differ most near zero
const POINTS = 40 // to each side of zero
const DIAL = `<div class="dial"><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img">
  <title>The potential of an entry from −${REACH} to ${REACH}. Dotted: that of L1, with p = 1.</title>
  <path class="paper"/><path class="chosen"/></svg></div>`

/** As in `algorithms/potentials.py`.
 * @param {number} size
 * @param {number} exponent */
function potential(size, exponent) {
  if (exponent === 2) return size && -size * size * Math.log(size)
  return (size ** exponent - size * size) / (2 - exponent)
}

/** The potential's path, scaled to fill the picture.
 * @param {number} exponent */
function outline(exponent) {
  const shares = Array.from({ length: 2 * POINTS + 1 }, (_, n) => n / POINTS - 1)
  const places = shares.map((share) => share * Math.abs(share)) // denser at the kink
  const values = places.map((place) => potential(REACH * Math.abs(place), exponent))
  const highest = Math.max(...values)
  const points = places.map((place, n) => {
    const x = WIDTH / 2 + place * (WIDTH / 2 - INSET)
    const y = HEIGHT - INSET - (values[n] / highest) * (HEIGHT - 2 * INSET)
    return `${x.toFixed(1)},${y.toFixed(1)}`
  })
  return `M${points.join("L")}`
}

/** @param {{model: Model<import("./slider_core.js").SliderState>}} component */
export function render({ model }) {
  const root = build(DIAL)
  part(root, ".paper").setAttribute("d", outline(1))
  root.prepend(slider(model, (value) => part(root, ".chosen").setAttribute("d", outline(value))))
  return root
}
