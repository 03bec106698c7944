// Canvases that are sharp on any screen.

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"))
}

/** A canvas that fills its place. It is drawn on in CSS pixels. */
export class Surface {
  canvas = document.createElement("canvas")
  width = 0
  height = 0
  /** The canvas's own pixels to a CSS pixel. */
  pixelRatio = 1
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

  /** Start a picture.
   * @param {number} pixelRatio */
  clear(pixelRatio) {
    const { canvas, pen } = this
    const [width, height] = [this.width, this.height].map((x) => Math.round(x * pixelRatio))
    this.pixelRatio = pixelRatio
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height })
      pen.font = this.#font
    }
    pen.setTransform(width / this.width, 0, 0, height / this.height, 0, 0)
    pen.clearRect(0, 0, this.width, this.height)
  }

  /**
   * Stretch a grid of levels over a box. A level is an index into `shades`.
   * @param {Uint8Array | Uint16Array} levels
   * @param {number} columns
   * @param {Uint32Array} shades
   * @param {Rect} box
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
    this.pen.imageSmoothingEnabled = rows > box.height * this.pixelRatio + 1
    this.pen.drawImage(sheet, box.left, box.top, box.width, box.height)
  }

  /** Paint only inside a rectangle.
   * @param {Rect} rect
   * @param {() => void} paint */
  within({ left, top, width, height }, paint) {
    const { pen } = this
    pen.save()
    pen.beginPath()
    pen.rect(left, top, width, height)
    pen.clip()
    paint()
    pen.restore()
  }

  /** A hairline just outside a rectangle.
   * @param {Rect} rect
   * @param {string} color */
  border({ left, top, width, height }, color) {
    Object.assign(this.pen, { strokeStyle: color, lineWidth: 1 })
    this.pen.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1)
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
