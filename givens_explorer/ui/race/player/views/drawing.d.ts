// What a view hands back when it has painted, so that a pointer or a key can ask about it.

/** In CSS pixels. */
type Rect = Record<"left" | "top" | "width" | "height", number>

/** One thing in a picture: an entry's row and place, or a rotation or node by its number. */
type Spot = { row: number; place: number; among?: number } | { link: number } | { node: number }

/** A spot in words. `x` and `y` are its middle, and `outline` is an SVG path that marks it. */
interface Reading {
  lines: string[]
  x: number
  y: number
  outline: string
}

interface Drawing {
  /** Goes under the picture. */
  caption: string
  /** Whether it shows only where its links are dense. */
  dense?: boolean
  at(x: number, y: number): Spot | null
  /** Where the arrow keys lead from a spot, or where they start. */
  beside(spot: Spot | null, right: number, down: number): Spot | null
  read(spot: Spot): Reading | null
}
