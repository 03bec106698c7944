// A product's rotations made again, on a matrix and on its matching. They are invertible, so any
// moment is reached from the last one by the steps between them.

/** The row matched with each column, after some of a product's rotations. */
export class Matching {
  #made = 0

  /** @param {Product} product */
  constructor(product) {
    this.product = product
    this.rows = product.matching.slice()
  }

  /** @param {number} count */
  seek(count) {
    // A XOR undoes itself, and their order does not matter.
    const between = this.product.moves.slice(
      Math.min(count, this.#made),
      Math.max(count, this.#made),
    )
    for (const moves of between) {
      for (let n = 0; n < moves.length; n += 2) this.rows[moves[n]] ^= moves[n + 1]
    }
    this.#made = count
    return this.rows
  }
}

/**
 * A matrix after some of a product's rotations, which notes the rows and columns that change. A
 * complex entry is two numbers in a row. `sizes` has one for each entry, whose sign means nothing.
 */
export class Replay {
  #made = 0
  #start

  /**
   * @param {Float32Array} start
   * @param {Product} product
   * @param {boolean} symmetric whether to turn both sides by each row rotation, and skip the others
   */
  constructor(start, product, symmetric) {
    this.#start = start
    this.product = product
    this.symmetric = symmetric
    this.d = product.matching.length
    this.complex = start.length > this.d ** 2
    this.matrix = new Float32Array(start.length)
    this.sizes = this.complex ? new Float32Array(this.d ** 2) : this.matrix
    this.changedRows = new Uint8Array(this.d)
    this.changedColumns = new Uint8Array(this.d)
    this.#restart()
  }

  /** @param {number} count */
  seek(count) {
    if (count < this.#made / 2) this.#restart()
    while (this.#made < count) this.#make(this.#made++, 1)
    while (this.#made > count) this.#make(--this.#made, -1)
    return this
  }

  /** An entry's real and imaginary parts.
   * @param {number} row
   * @param {number} column */
  entry(row, column) {
    const [at, { matrix }] = [row * this.d + column, this]
    return this.complex ? [matrix[2 * at], matrix[2 * at + 1]] : [matrix[at], 0]
  }

  /** The phase of an entry, which is 0 or π if it is real.
   * @param {number} row
   * @param {number} column */
  phase(row, column) {
    const at = row * this.d + column
    if (this.complex) return Math.atan2(this.matrix[2 * at + 1], this.matrix[2 * at])
    return this.matrix[at] < 0 ? Math.PI : 0
  }

  #restart() {
    const { matrix, sizes } = this
    matrix.set(this.#start)
    for (let k = 0; this.complex && k < sizes.length; k++) {
      sizes[k] = Math.sqrt(matrix[2 * k] ** 2 + matrix[2 * k + 1] ** 2)
    }
    this.changedRows.fill(1)
    this.#made = 0
  }

  /**
   * @param {number} n
   * @param {number} sense
   */
  #make(n, sense) {
    const { d, product, symmetric } = this
    const [i, j, angle, phase] = [product.i[n], product.j[n], product.angle[n], product.phase[n]]
    const [c, s] = [Math.cos(angle), sense * Math.sin(angle)]
    const [p, q] = [s * Math.cos(phase), s * Math.sin(phase)]
    const turn = this.complex ? turnComplex : turnReal
    if (!product.right[n]) {
      turn(this, i * d, j * d, 1, c, p, q)
      this.changedRows[i] = this.changedRows[j] = 1
    }
    if (symmetric !== Boolean(product.right[n])) {
      turn(this, i, j, d, c, p, symmetric ? -q : q)
      this.changedColumns[i] = this.changedColumns[j] = 1
    }
  }
}

/**
 * The column rotations among the first `count`, as the row rotations that end the product. They
 * depend on the present matching and its signs: see `factors` in core/trace.py.
 * @param {Replay} residual
 * @param {Uint16Array} rows
 * @param {number} count
 * @returns {Product}
 */
export function tailOf(residual, rows, count) {
  const { i, j, angle, phase, right } = residual.product
  const matched = (/** @type {number} */ k) => residual.phase(rows[k], k)
  const steps = [...Array(count).keys()].filter((n) => right[n]).reverse()
  return {
    i: steps.map((n) => rows[i[n]]),
    j: steps.map((n) => rows[j[n]]),
    angle: steps.map((n) => -angle[n]),
    phase: steps.map((n) => matched(i[n]) - matched(j[n]) - phase[n]),
    right: [],
    moves: [],
    matching: rows,
  }
}

/**
 * Replace the d entries from `x` on, and those from `y` on, by c x - s y and s* x + c y, where s is
 * p + i q.
 * @callback Turn
 * @param {Replay} replay
 * @param {number} x
 * @param {number} y
 * @param {number} stride
 * @param {number} c
 * @param {number} p
 * @param {number} q
 * @returns {void}
 */

/** @type {Turn} */
function turnReal({ matrix, d }, x, y, stride, c, p) {
  for (let k = 0; k < d * stride; k += stride) {
    const upper = matrix[x + k]
    const lower = matrix[y + k]
    matrix[x + k] = c * upper - p * lower
    matrix[y + k] = p * upper + c * lower
  }
}

/** @type {Turn} */
function turnComplex({ matrix, sizes, d }, x, y, stride, c, p, q) {
  /** @type {(at: number, real: number, imaginary: number) => void} */
  const put = (at, real, imaginary) => {
    matrix[2 * at] = real
    matrix[2 * at + 1] = imaginary
    sizes[at] = Math.sqrt(real * real + imaginary * imaginary)
  }
  for (let k = 0; k < d * stride; k += stride) {
    const xr = matrix[2 * (x + k)]
    const xi = matrix[2 * (x + k) + 1]
    const yr = matrix[2 * (y + k)]
    const yi = matrix[2 * (y + k) + 1]
    put(x + k, c * xr - p * yr + q * yi, c * xi - p * yi - q * yr)
    put(y + k, c * yr + p * xr + q * xi, c * yi + p * xi - q * xr)
  }
}
