// Each method's line through its means, and the band of its spread.

import { svgElement } from "./elements.js"

/** @import { Frame } from "./frame.js" */

const LONE_REACH = 0.6 // of a series' width: how far a mean with no neighbour is drawn to each side

/** @param {Frame} frame */
export function curvesOf(frame) {
  const stretches = frame.picture.methods.flatMap(({ color }, method) =>
    stretchesOf(frame, method).map((points) => ({ color, points })),
  )
  /** @param {number[][]} points
   * @param {number} edge 1 for the low one, 2 for the mean, 3 for the high one */
  const along = (points, edge) => points.map((point) => `${point[0]},${point[edge]}`)
  const bands = stretches.map(({ color, points }) => {
    const outline = [...along(points, 1), ...along(points, 3).reverse()]
    return svgElement("polygon", { points: outline.join(" "), fill: color })
  })
  const lines = stretches.map(({ color, points }) =>
    svgElement("polyline", { points: along(points, 2).join(" "), stroke: color }),
  )
  return [...bands, ...lines]
}

/** The unbroken runs of columns that have a mean. A point is x and the band's three heights.
 * @param {Frame} frame
 * @param {number} method */
function stretchesOf(frame, method) {
  /** @type {number[][][]} */
  const stretches = [[]]
  for (const [column, { series }] of frame.picture.columns.entries()) {
    const { band } = series[method]
    if (band) stretches.at(-1)?.push([frame.x(column, method), ...band.map((y) => frame.y(y))])
    else stretches.push([])
  }
  const reach = LONE_REACH * frame.seriesWidth
  return stretches
    .filter((points) => points.length)
    .map((points) => {
      const [x, ...heights] = points[0]
      return points.length > 1 ? points : [x - reach, x + reach].map((end) => [end, ...heights])
    })
}
