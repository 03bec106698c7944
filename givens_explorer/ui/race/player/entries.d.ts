// What the server and the player say to each other. feed.py and lane.py write the entries.

type View = "residual" | "symmetric" | "wiring" | "graph"

/** One of the charts of charts.py. The first is the error's, by which the lanes are ranked. */
type ChartSpec = { measure: string; title: string; guide: number | null; least: number }

type Method = Record<"name" | "label" | "origin" | "rules" | "credit" | "summary" | "color", string>

/** The first entry of every feed. Only a ready one has a problem. */
interface Lineup {
  type: "lineup"
  phase: "waiting" | "idle" | "ready"
  status: string
  lanes: Method[]
  charts: ChartSpec[]
  d?: number
  budget?: number
  /** Whether there is a graph to draw, and the rows' names if they are not just their numbers. */
  drawable?: boolean
  /** The measure that the cards show, and rank the lanes by. */
  judged_by?: "error" | "off_diagonal"
  names?: string[] | null
  complex?: boolean
  /** Whether all of the target's entries have one size. */
  flat?: boolean
  /** The colours of the phases from -π to π. */
  phases?: string[]
  /** Whether the target fits under the Microscope. */
  small?: boolean
  epsilon?: number
  why?: { rebased: string; eigenspace: string }
  play?: boolean
  view?: View
  speed?: number | null
}

/** Some rows of "target", of "symmetric", or of a lane's own "target 2". A complex entry is two values. */
interface Rows {
  type: "rows"
  name: string
  first: number
  values: Float32Array
}

/** Each node's x and y, from -1 to 1, and the edges' ends in a random order: all, if `whole`. */
interface Layout {
  type: "layout"
  positions: Float32Array
  edges: Uint16Array
  whole: boolean
}

/** Why the server is slow, or nothing once it no longer is. */
interface Wait {
  type: "wait"
  reason: string
}

/** A lane before its first rotation. `matching` is the row matched with each column. */
interface Start {
  type: "start"
  lane: number
  measures: Record<string, number>
  matching: Uint16Array
  rebased: boolean
}

/** A lane's next steps, with a Float32Array under each measure's name too.
 * Each takes `moved` pairs from `moves`: a column, and a XOR for its row. */
interface Steps
  extends Record<"angle" | "phase" | "seconds", Float32Array>,
    Record<"i" | "j" | "right" | "moved" | "moves", Uint16Array> {
  type: "steps"
  lane: number
}

/** A lane's whole product after one more sweep of polishing. */
interface Sweep extends Record<"i" | "j" | "matching", Uint16Array> {
  type: "sweep"
  lane: number
  angle: Float32Array
  phase: Float32Array
  error: number
  off_diagonal: number
  /** The measure that is aimed at. */
  score: number
}

/** The measure that polishing lowers in a lane, and its value without any. */
interface PolishingAim {
  measure: "error" | "eigenspace_error" | "off_diagonal"
  name: string
  before: number | null
  improvable: boolean
}

interface LaneState {
  type: "state"
  lane: number
  phase: "planning" | "running" | "polishing" | "finished" | "failed"
  ending: string
  failure: string
  progress: { stage: string; fraction: number } | null
  hurried: boolean
  n_eps: number | null
  /** Those that are asked for, and how many of the sweeps sent are theirs. Any others are undone. */
  polishings: number
  sweeps: number
  /** Null until the run has ended, and for good if polishing could only harm it. */
  aim: PolishingAim | null
  eigenspace: number | null
  /** Whether only rounding is left of that. */
  solved: boolean
  infidelity: number | null
}

type Entry = Lineup | Rows | Layout | Wait | Start | Steps | Sweep | LaneState

/** The answer to "have": the entries of a feed from `first` on. */
interface Batch {
  viewer: string
  feed: number
  first: number
  entries: Entry[]
}

/**
 * have: this many entries, so send more when there are some
 * want: compute as far as this rotation
 * polish: this lane, this many times in all, which undoes any more
 * symmetric: send S
 * graph: send the layout
 * microscope: open it on this lane, after this many rotations
 * return: close it
 */
interface Command {
  type: "have" | "want" | "polish" | "symmetric" | "graph" | "microscope" | "return"
  value: number
  lane?: number
}

/** Rotations in order, and the matching before them with what each one changes in it. */
interface Product extends Record<"i" | "j" | "angle" | "phase" | "right", ArrayLike<number>> {
  matching: Uint16Array
  moves: Uint16Array[]
}
