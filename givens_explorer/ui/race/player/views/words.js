// Entries, rows and rotations, as a read-out says them.

const DECIMALS = 5 // the replay is in single precision

/** With a true minus sign, and none before a zero.
 * @param {number} value
 * @param {number} decimals */
export function signed(value, decimals) {
  const size = Math.abs(value).toFixed(decimals)
  return value < 0 && Number(size) ? `−${size}` : size
}

/**
 * @param {number} row
 * @param {Lineup} lineup
 */
export function rowName(row, { names }) {
  return names ? `${row} (${names[row]})` : String(row)
}

/**
 * @param {string} symbol
 * @param {number[]} entry its real and imaginary parts
 * @param {Lineup} lineup
 */
export function entryLines(symbol, [real, imaginary], { complex }) {
  const first = `${symbol} = ${signed(real, DECIMALS)}`
  if (!complex) return [first]
  const second = signed(imaginary, DECIMALS)
  const size = signed(Math.hypot(real, imaginary), DECIMALS)
  return [
    `${first} ${second.startsWith("−") ? "−" : "+"} ${second.replace("−", "")} i`,
    Number(size) ? `size ${size}, phase ${inHalfTurns(Math.atan2(imaginary, real))}` : "",
  ].filter(Boolean)
}

/**
 * @param {Product} product
 * @param {number} n
 * @param {Uint16Array} rows the matching
 * @param {Lineup} lineup
 */
export function rotationLines({ i, j, angle, phase, right }, n, rows, lineup) {
  const both = (/** @type {number[]} */ ...pair) =>
    `rows ${pair.map((row) => rowName(row, lineup)).join(" and ")}`
  const pair = right[n]
    ? `columns ${i[n]} and ${j[n]}, matched with ${both(rows[i[n]], rows[j[n]])}`
    : both(i[n], j[n])
  const turn = `angle ${signed((180 * angle[n]) / Math.PI, 1)}°`
  return [
    `Rotation ${n + 1}: ${pair}`,
    lineup.complex ? `${turn}, phase ${inHalfTurns(phase[n])}` : turn,
  ]
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`
}

/** @param {number} phase */
function inHalfTurns(phase) {
  return `${signed(phase / Math.PI, 3)} π`
}
