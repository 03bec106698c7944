// A measure's value, in few characters.

const DIGITS = { fewest: 3, most: 6 } // significant ones, to tell two values apart

/** @param {number} value */
export function figure(value) {
  return value >= 1e-3 || value === 0 ? value.toFixed(3) : value.toExponential(0)
}

/** Two values, with as many digits as it takes to tell them apart. Null if no few digits do.
 * @param {number} first
 * @param {number} second */
export function figuresApart(first, second) {
  for (let digits = DIGITS.fewest; digits <= DIGITS.most; digits++) {
    const texts = [first, second].map((value) =>
      value >= 1e-3 ? value.toPrecision(digits) : value.toExponential(digits - 1),
    )
    if (texts[0] !== texts[1]) return texts
  }
  return null
}
