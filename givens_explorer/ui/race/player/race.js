// All that has arrived of one race. It knows of no playhead and no picture.

import { Network } from "./network.js"

/** @param {Uint16Array} matching
 * @returns {Product} */
export function emptyProduct(matching) {
  return { i: [], j: [], angle: [], phase: [], right: [], moves: [], matching }
}

export class Lane {
  /** Null until the lane has started. @type {Product | null} */
  product = null
  /** Those that are undone too. @type {(Product & Sweep)[]} */
  sweeps = []
  /** @type {LaneState | null} */
  state = null
  /** The name of its matrix. */
  target = "target"

  /** @param {Method} method
   * @param {ChartSpec[]} charts */
  constructor(method, charts) {
    this.method = method
    const names = [...charts.map((chart) => chart.measure), "seconds"]
    /** By the number of rotations made, from 0. @type {Record<string, number[]>} */
    this.series = Object.fromEntries(names.map((name) => [name, []]))
  }

  get count() {
    return this.product?.angle.length ?? 0
  }

  /** How many of its sweeps are not undone. */
  get sweepCount() {
    return Math.min(this.state?.sweeps ?? 0, this.sweeps.length)
  }

  /** Whether it will make no more steps. */
  get ended() {
    return Boolean(this.state?.ending || this.state?.phase === "failed")
  }

  /** @param {Start | Steps | Sweep | LaneState} entry */
  take(entry) {
    if (entry.type === "state") this.state = entry
    else if (entry.type === "sweep") this.sweeps.push({ ...entry, right: [], moves: [] })
    else if (entry.type === "steps") this.#extend(entry)
    else {
      this.product = emptyProduct(entry.matching)
      for (const name in this.series) this.series[name] = [entry.measures[name]]
      if (entry.rebased) this.target = `target ${entry.lane}`
    }
  }

  /** @param {Steps} steps */
  #extend(steps) {
    const columns = { ...this.product, ...this.series }
    for (const [name, column] of Object.entries(columns)) {
      const values = Reflect.get(steps, name)
      if (name === "moves" || !Array.isArray(column)) continue
      for (const value of values) column.push(value)
    }
    let used = 0
    for (const count of steps.moved) {
      this.product?.moves.push(steps.moves.subarray(used, used + 2 * count))
      used += 2 * count
    }
  }
}

export class Race {
  /** Why the server is slow, if it is. */
  wait = ""
  /** The graph, once it has arrived. @type {Network | null} */
  network = null
  /** @type {Map<string, {values: Float32Array, filled: number}>} */
  #matrices = new Map()

  /** @param {Lineup} lineup */
  constructor(lineup) {
    this.lineup = lineup
    this.ready = lineup.phase === "ready"
    this.d = lineup.d ?? 0
    /** The numbers in a row of a matrix. */
    this.width = lineup.complex ? 2 * this.d : this.d
    this.budget = lineup.budget ?? 0
    this.lanes = lineup.lanes.map((method) => new Lane(method, lineup.charts))
  }

  /** @param {Exclude<Entry, Lineup>} entry */
  take(entry) {
    if (entry.type === "wait") this.wait = entry.reason
    else if (entry.type === "layout") this.network = new Network(entry)
    else if (entry.type !== "rows") this.lanes[entry.lane].take(entry)
    else {
      const values = this.#matrices.get(entry.name)?.values ?? new Float32Array(this.d * this.width)
      values.set(entry.values, entry.first * this.width)
      this.#matrices.set(entry.name, {
        values,
        filled: entry.first * this.width + entry.values.length,
      })
    }
  }

  /** The share of a matrix that has arrived.
   * @param {string} name */
  arrived(name) {
    return (this.#matrices.get(name)?.filled ?? 0) / (this.d * this.width || 1)
  }

  /** A matrix, row after row, once it is whole.
   * @param {string} name */
  matrix(name) {
    return this.arrived(name) === 1 ? this.#matrices.get(name)?.values : undefined
  }

  get complete() {
    return this.lanes.every((lane) => lane.ended)
  }

  /** The budget, or less once every lane is known to stop short of it. */
  get end() {
    return this.complete ? this.reach : this.budget
  }

  /** How far it can be played now. A lane that is still planning holds no other back. */
  get reach() {
    const running = this.lanes.filter((lane) => !lane.ended && lane.state?.phase !== "planning")
    const counts = (running.length ? running : this.lanes).map((lane) => lane.count)
    return running.length ? Math.min(...counts) : Math.max(...counts)
  }
}
