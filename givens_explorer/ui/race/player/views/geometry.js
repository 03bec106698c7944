// Rectangles, distances and outlines, in pixels.

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most)
}

/** A surface less its margins.
 * @param {{width: number, height: number}} surface
 * @param {number} margin
 * @param {{left?: number, top?: number}} [more] for rulers
 * @returns {Rect} */
export function roomOf({ width, height }, margin, { left = 0, top = 0 } = {}) {
  return {
    left: margin + left,
    top: margin + top,
    width: Math.max(width - 2 * margin - left, 1),
    height: Math.max(height - 2 * margin - top, 1),
  }
}

/**
 * @param {Rect} rect
 * @param {number} by
 * @returns {Rect}
 */
export function grown({ left, top, width, height }, by) {
  return { left: left - by, top: top - by, width: width + 2 * by, height: height + 2 * by }
}

/**
 * @param {Rect} rect
 * @param {number} x
 * @param {number} y
 */
export function holds({ left, top, width, height }, x, y) {
  return x >= left && x < left + width && y >= top && y < top + height
}

/**
 * @param {Rect} a
 * @param {Rect} b
 */
export function overlap(a, b) {
  const across = a.left < b.left + b.width && b.left < a.left + a.width
  return across && a.top < b.top + b.height && b.top < a.top + a.height
}

/** Of a grid that fills `box`, the cells that reach into `seen`.
 * @param {Rect} box
 * @param {Rect} seen
 * @param {number} columns
 * @param {number} rows
 * @returns {Rect} */
export function cellsIn(box, seen, columns, rows) {
  /** @type {(start: number, length: number, cells: number) => number[]} */
  const range = (start, length, cells) => {
    const first = clamp(Math.floor(start * cells), 0, Math.ceil(cells) - 1)
    const end = clamp(Math.ceil((start + length) * cells), first + 1, Math.ceil(cells))
    return [first, end - first]
  }
  const [left, width] = range((seen.left - box.left) / box.width, seen.width / box.width, columns)
  const [top, height] = range((seen.top - box.top) / box.height, seen.height / box.height, rows)
  return { left, top, width, height }
}

/** Where some cells of that grid lie.
 * @param {Rect} box
 * @param {Rect} cells
 * @param {number} columns
 * @param {number} rows
 * @returns {Rect} */
export function placeOf(box, cells, columns, rows) {
  const [wide, tall] = [box.width / columns, box.height / rows]
  return {
    left: box.left + cells.left * wide,
    top: box.top + cells.top * tall,
    width: cells.width * wide,
    height: cells.height * tall,
  }
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number[]} ends of a straight piece
 */
export function distanceTo(x, y, [x0, y0, x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0]
  const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1)
  return Math.sqrt((x0 + along * dx - x) ** 2 + (y0 + along * dy - y) ** 2)
}

/** Which of `count` things is nearest, the last among equals; or -1 if none is within reach.
 * @param {number} count
 * @param {(n: number) => number} distance
 * @param {number} reach */
export function nearestOf(count, distance, reach) {
  let [nearest, least] = [-1, reach]
  for (let n = 0; n < count; n++) {
    const far = distance(n)
    if (far <= least) [nearest, least] = [n, far]
  }
  return nearest
}

/** An SVG path.
 * @param {number} x
 * @param {number} y
 * @param {number} radius */
export function ring(x, y, radius) {
  const half = `a${radius} ${radius} 0 1 0`
  return `M${x - radius} ${y}${half} ${2 * radius} 0${half} ${-2 * radius} 0`
}
