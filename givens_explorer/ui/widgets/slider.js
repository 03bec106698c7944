// A plain slider.

import { slider } from "./slider_core.js"

/** @param {{model: Model<import("./slider_core.js").SliderState>}} component */
export function render({ model }) {
  return slider(model)
}
