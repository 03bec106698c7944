// Sizes a graph's nodes to their picture, whose size only the browser knows.

/** @param {Record<"plot" | "dots" | "nodes", any>} models */
export default function fit({ plot, dots, nodes }) {
  const side = Math.min(plot.outer_width - plot.min_border_right, plot.outer_height, 420)
  const size = Math.round((0.9 * side) / Math.min(Math.max(nodes.get_length() ** 0.5, 7), 28)) / 2
  if (size > 0 && size !== dots.size.value) {
    dots.setv({ size, line_alpha: size > 6 ? 0.5 : 0 }, { sync: false })
  }
}
