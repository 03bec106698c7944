// What `picture.py` sends. Methods go by their places in `methods`, and draws by theirs in `seeds`.

/** One method at one value. */
interface ComparedSeries {
  /** A height of null is a run that never got under epsilon. */
  dots: [draw: number, height: number | null][]
  /** Each dot's height in words. */
  readings: string[]
  band: [low: number, mean: number, high: number] | null
  text: string
}

/** One value of the varied setting. */
interface ComparedColumn {
  label: string
  /** Of its race, less the seed; or null, if the server must open that. */
  link: string | null
  series: ComparedSeries[]
  draws: number
  wins: number[]
  winner: number | null
  verdict: string
  detail: string
}

interface Compared {
  variable: string
  symbol: string
  measure: string
  log: boolean
  /** Null if the target is not random. */
  seeds: number[] | null
  methods: { label: string; color: string }[]
  columns: ComparedColumn[]
  headline: string
  caveat: string
}
