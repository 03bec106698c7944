// Where a label can stand near its mark, clear of lines and of other labels.

/** @typedef {{left: number, right: number, top: number, bottom: number, weight?: number}} Box */

const LABEL_HEIGHT = 11
const LIFTS = [-10, 11, -22, 23, -34, -46] // from the mark, the nearest first

/** A box around each segment of a line.
 * @param {number[][]} points in pixels
 * @returns {Box[]} */
export function boxesOf(points) {
  return points.slice(1).map(([x, y], n) => ({
    left: Math.min(x, points[n][0]) - 1,
    right: Math.max(x, points[n][0]) + 1,
    top: Math.min(y, points[n][1]) - 1,
    bottom: Math.max(y, points[n][1]) + 1,
  }))
}

/** The nearest place in the room that meets the fewest boxes. It is then taken too.
 * @param {number} x
 * @param {number} y
 * @param {number} width
 * @param {Box} room
 * @param {Box[]} taken */
export function freePlace(x, y, width, room, taken) {
  const places = LIFTS.flatMap((lift) =>
    [x + 7, x - 7 - width].map((start) => {
      const left = Math.max(Math.min(start, room.right - width), room.left)
      const top = y + lift - LABEL_HEIGHT / 2
      return { left, right: left + width, top, bottom: top + LABEL_HEIGHT }
    }),
  )
  const clashes = places.map((a) =>
    a.top < room.top || a.bottom > room.bottom
      ? Infinity
      : taken
          .filter(
            (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
          )
          .reduce((sum, b) => sum + (b.weight ?? 1), 0),
  )
  const place = places[clashes.indexOf(Math.min(...clashes))]
  taken.push({ ...place, weight: 1000 }) // a line is easier to read through than a label
  return place
}
