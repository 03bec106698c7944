// A dot for each run, which is a link to its race.

import { write } from "../../shell/browser/dom.js"
import { setAttributes, svgElement } from "./elements.js"

/** @import { Frame } from "./frame.js" */
/** @typedef {{column: number, method: number, draw: number, height: number | null, reading: string}} Dot */

const NARROW_COLUMN = 80 // pixels: its dots are smaller

/** By how many columns, methods and draws each key moves. */
const DOT_KEYS = /** @type {Record<string, number[]>} */ ({
  ArrowLeft: [0, 0, -1],
  ArrowRight: [0, 0, 1],
  ArrowUp: [0, -1, 0],
  ArrowDown: [0, 1, 0],
  PageUp: [-1, 0, 0],
  PageDown: [1, 0, 0],
})

/** A dot outlasts the pictures, so that one is never replaced under a click or the focus. */
export class Dots {
  layer = svgElement("g", { class: "dots" })
  /** @type {Map<string, SVGElement>} */
  #links = new Map()

  /**
   * @param {HTMLElement} readout
   * @param {(dot: Dot) => void} open is for a dot with no address
   */
  constructor(readout, open) {
    this.readout = readout
    this.open = open
  }

  /** @param {Frame} frame */
  show(frame) {
    const stale = new Set(this.#links.keys())
    for (const dot of dotsOf(frame.picture)) {
      const key = [dot.column, dot.method, dot.draw].join()
      stale.delete(key)
      this.#place(this.#links.get(key) ?? this.#add(key, dot), dot, frame)
    }
    for (const key of stale) {
      this.#links.get(key)?.remove()
      this.#links.delete(key)
    }
    if (stale.size) write(this.readout, "")
    // The Tab key stops at one dot, and the arrows go on from there.
    if (!this.layer.querySelector('[tabindex="0"]')) {
      this.layer.firstElementChild?.setAttribute("tabindex", "0")
    }
  }

  /**
   * @param {string} key
   * @param {Dot} dot
   */
  #add(key, dot) {
    const link = svgElement("a", { tabindex: -1, target: "_blank" }, svgElement("circle"))
    link.onpointerenter = link.onfocus = () => this.#readOut(link)
    link.onpointerleave = link.onblur = () => write(this.readout, "")
    link.onclick = (event) => {
      if (link.getAttribute("href") !== "#") return
      event.preventDefault()
      event.stopPropagation() // or JupyterLab follows the link
      this.open(dot)
    }
    link.onkeydown = (event) => this.#move(link, dot, event)
    this.#links.set(key, link)
    this.layer.append(link)
    return link
  }

  /**
   * @param {SVGElement} link
   * @param {Dot} dot
   * @param {Frame} frame
   */
  #place(link, { column, method, draw, height, reading }, frame) {
    const { columns, methods, seeds, symbol } = frame.picture
    const { link: race, label } = columns[column]
    const [inAddress, inWords] = seeds
      ? [`&seed=${seeds[draw]}`, `, seed ${seeds[draw]}`]
      : ["", ""]
    setAttributes(link, {
      href: race ? race + inAddress : "#",
      "aria-label": `${methods[method].label}, ${symbol} = ${label}${inWords}: ${reading}`,
    })
    setAttributes(link.children[0], {
      cx: frame.x(column, method, draw),
      cy: frame.y(height),
      r: frame.columnWidth < NARROW_COLUMN ? 3 : 4,
      fill: methods[method].color,
    })
  }

  /** @param {SVGElement} link */
  #readOut(link) {
    const { readout } = this
    write(readout, `${link.getAttribute("aria-label")}\nClick to watch this race`)
    const [x, y] = ["cx", "cy"].map((name) => Number(link.children[0].getAttribute(name)))
    const room = (readout.parentElement?.clientWidth ?? 0) - readout.offsetWidth
    const above = y - readout.offsetHeight - 12
    readout.style.left = `${Math.max(Math.min(x - readout.offsetWidth / 2, room), 0)}px`
    readout.style.top = `${above < 0 ? y + 14 : above}px`
  }

  /**
   * @param {SVGElement} link
   * @param {Dot} dot
   * @param {KeyboardEvent} event
   */
  #move(link, { column, method, draw }, event) {
    if (event.key === "Enter") event.stopPropagation() // or JupyterLab edits the cell
    if (!(event.key in DOT_KEYS)) return
    event.preventDefault()
    event.stopPropagation()
    const [columns, methods, draws] = DOT_KEYS[event.key]
    const next =
      this.#links.get([column + columns, method + methods, draw + draws].join()) ??
      this.#pastTheEnd(column + draws, method, draws)
    if (!next) return
    link.setAttribute("tabindex", "-1")
    next.setAttribute("tabindex", "0")
    next.focus()
  }

  /** The nearest of a method's dots in the next column, coming from the left or the right.
   * @param {number} column
   * @param {number} method
   * @param {number} direction */
  #pastTheEnd(column, method, direction) {
    const keys = [...this.#links.keys()].filter((key) => key.startsWith(`${column},${method},`))
    return direction ? this.#links.get(keys.at(direction > 0 ? 0 : -1) ?? "") : undefined
  }
}

/** @param {Compared} picture */
function dotsOf(picture) {
  return picture.columns.flatMap(({ series }, column) =>
    series.flatMap(({ dots, readings }, method) =>
      dots.map(([draw, height], n) => ({ column, method, draw, height, reading: readings[n] })),
    ),
  )
}
