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

/** A matrix after some of a product's rotations, which notes the rows and columns that change. */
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
    this.matrix = start.slice()
    this.changedRows = new Uint8Array(this.d).fill(1)
    this.changedColumns = new Uint8Array(this.d)
  }

  /** @param {number} count */
  seek(count) {
    if (count < this.#made / 2) {
      this.matrix.set(this.#start)
      this.changedRows.fill(1)
      this.#made = 0
    }
    while (this.#made < count) this.#make(this.#made++, 1)
    while (this.#made > count) this.#make(--this.#made, -1)
    return this
  }

  /**
   * @param {number} n
   * @param {number} sense
   */
  #make(n, sense) {
    const { matrix, d, product } = this
    const [i, j, angle] = [product.i[n], product.j[n], sense * product.angle[n]]
    if (!product.right[n]) {
      turn(matrix, i * d, j * d, 1, d, angle)
      this.changedRows[i] = this.changedRows[j] = 1
    }
    if (this.symmetric !== Boolean(product.right[n])) {
      turn(matrix, i, j, d, d, angle)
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
export function tailOf({ product, matrix, d }, rows, count) {
  const sign = (/** @type {number} */ k) => (matrix[rows[k] * d + k] < 0 ? -1 : 1)
  const steps = [...Array(count).keys()].filter((n) => product.right[n]).reverse()
  return {
    i: steps.map((n) => rows[product.i[n]]),
    j: steps.map((n) => rows[product.j[n]]),
    angle: steps.map((n) => -sign(product.i[n]) * sign(product.j[n]) * product.angle[n]),
    right: [],
    moves: [],
    matching: rows,
  }
}

/**
 * Turn the points whose coordinates start at `x` and at `y` counter-clockwise.
 * @param {Float32Array} matrix
 * @param {number} x
 * @param {number} y
 * @param {number} stride
 * @param {number} length
 * @param {number} angle
 */
function turn(matrix, x, y, stride, length, angle) {
  const c = Math.cos(angle)
  const s = Math.sin(angle)
  for (let k = 0; k < length * stride; k += stride) {
    const upper = matrix[x + k]
    const lower = matrix[y + k]
    matrix[x + k] = c * upper - s * lower
    matrix[y + k] = s * upper + c * lower
  }
}
