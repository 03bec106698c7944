// What one of our figures does whenever it gets a new width.

import { handLayoutsDown } from "../shell/browser/nested_layouts.js"

/**
 * @param {unknown} _arguments
 * @param {object} figure
 * @param {unknown} _data
 * @param {{index: {find_one(model: object): BokehView}}} context
 */
export default function onResize(_arguments, figure, _data, { index }) {
  handLayoutsDown(index.find_one(figure))
}
