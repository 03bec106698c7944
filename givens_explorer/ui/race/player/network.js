// The target's graph: where its nodes lie, and how many edges part any two.

const LEAST_SPAN = 0.25 // of a layout's 2, so that nodes in a line still get some room

export class Network {
  /** Each node's neighbours. @type {number[][]} */
  neighbours
  /** By the node that they are counted from. @type {(Uint16Array | undefined)[]} */
  #hops = []

  /** @param {Layout} layout */
  constructor({ positions, edges, whole }) {
    const [xs, ys] = [0, 1].map((axis) => positions.filter((_, n) => n % 2 === axis))
    const [wide, tall] = [xs, ys].map((some) => Math.max(2 * Math.max(...some), LEAST_SPAN))
    /** From 0 to 1, rightwards and downwards. */
    this.x = xs.map((x) => 0.5 + x / wide)
    this.y = ys.map((y) => 0.5 - y / tall)
    this.aspect = wide / tall
    this.edges = edges
    this.whole = whole
    this.neighbours = Array.from(xs, () => [])
    for (let n = 0; n < edges.length; n += 2) {
      this.neighbours[edges[n]].push(edges[n + 1])
      this.neighbours[edges[n + 1]].push(edges[n])
    }
  }

  /** The edges on a shortest path between two different nodes, or 0 if there is none.
   * @param {number} from
   * @param {number} to */
  hops(from, to) {
    this.#hops[from] ??= this.#search(from)
    return this.#hops[from][to]
  }

  /** @param {number} from */
  #search(from) {
    const hops = new Uint16Array(this.neighbours.length)
    const queue = [from]
    for (const node of queue) {
      for (const next of this.neighbours[node]) {
        if (hops[next] || next === from) continue
        hops[next] = hops[node] + 1
        queue.push(next)
      }
    }
    return hops
  }
}
