// Canvases that are sharp on any screen, and the colours of the two themes.

/** @typedef {{ink: string, ramp: string[], shades: Uint32Array}} Theme */

export const GUIDE = "#7d8590" // legible on either background

/** From small to 1. Lightness alone orders them. */
const RAMPS = {
  light: ["#f5f8fc", "#d6e2f3", "#97b0de", "#5a53a8", "#190633"],
  dark: ["#181e2a", "#222f4d", "#41569a", "#a99ae3", "#fffbe0"],
}

/** The theme that suits the colour of an element's text, whoever set that.
 * @param {Element} element
 * @returns {Theme} */
export function themeOf(element) {
  const ink = getComputedStyle(element).color
  const ramp = RAMPS[Number(ink.match(/\d+/g)?.[1]) > 127 ? "dark" : "light"]
  return { ink, ramp, shades: shadesOf(ramp) }
}

/** 256 pixels that run through some colours. The first is clear.
 * @param {string[]} colors */
export function shadesOf(colors) {
  const pen = penOf(Object.assign(document.createElement("canvas"), { width: 256, height: 1 }))
  const gradient = pen.createLinearGradient(1, 0, 256, 0)
  for (const [n, color] of colors.entries()) gradient.addColorStop(n / (colors.length - 1), color)
  pen.fillStyle = gradient
  pen.fillRect(1, 0, 255, 1)
  return new Uint32Array(pen.getImageData(0, 0, 256, 1).data.buffer)
}

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"))
}

/** A canvas that fills its place. It is drawn on in CSS pixels. */
export class Surface {
  canvas = document.createElement("canvas")
  width = 0
  height = 0
  #font = ""
  #sheet = document.createElement("canvas")

  /** @param {() => void} onResize */
  constructor(onResize) {
    this.canvas.role = "img"
    this.pen = penOf(this.canvas)
    new ResizeObserver(([{ contentRect }]) => {
      this.width = contentRect.width
      this.height = contentRect.height
      this.#font = `11px ${getComputedStyle(this.canvas).fontFamily}`
      onResize()
    }).observe(this.canvas)
  }

  /** Start a picture. */
  clear() {
    const { canvas, pen } = this
    const [width, height] = [this.width, this.height].map((x) => Math.round(x * devicePixelRatio))
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height })
      pen.font = this.#font
    }
    pen.setTransform(width / this.width, 0, 0, height / this.height, 0, 0)
    pen.clearRect(0, 0, this.width, this.height)
  }

  /**
   * Stretch a grid of levels, from 0 to 255, over a box.
   * @param {Uint8Array} levels
   * @param {number} columns
   * @param {Uint32Array} shades
   * @param {[left: number, top: number, width: number, height: number]} box
   */
  shade(levels, columns, shades, box) {
    const [sheet, rows] = [this.#sheet, levels.length / columns]
    if (sheet.width !== columns || sheet.height !== rows) {
      Object.assign(sheet, { width: columns, height: rows })
    }
    const image = new ImageData(columns, rows)
    const pixels = new Uint32Array(image.data.buffer)
    for (let n = 0; n < levels.length; n++) pixels[n] = shades[levels[n]]
    penOf(sheet).putImageData(image, 0, 0)
    // Shrinking without smoothing would drop whole rows, and with them parts of the diagonal.
    this.pen.imageSmoothingEnabled = rows > box[3] * devicePixelRatio
    this.pen.drawImage(sheet, ...box)
  }

  /**
   * Stroke straight pieces, each four coordinates.
   * @param {number[]} ends
   * @param {string} color
   * @param {number} width
   */
  segments(ends, color, width, alpha = 1) {
    const pen = Object.assign(this.pen, {
      strokeStyle: color,
      lineWidth: width,
      globalAlpha: alpha,
    })
    // One by one: without a graphics card, a single path of many crossing pieces is far slower.
    for (let n = 0; n < ends.length; n += 4) {
      pen.beginPath()
      pen.moveTo(ends[n], ends[n + 1])
      pen.lineTo(ends[n + 2], ends[n + 3])
      pen.stroke()
    }
    pen.globalAlpha = 1
  }
}
