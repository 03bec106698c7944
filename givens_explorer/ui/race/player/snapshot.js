// The stage as a PNG: the pictures, and the words and boxes around them, without the controls.
//
// It copies the page piece by piece. An SVG image of the page would lose its fonts.

/** @import { Scene } from "./player.js" */
import { part } from "../../shell/browser/dom.js"
import { penOf } from "./canvas.js"

const PADDING = 12 // pixels around the stage, and half that between its parts
const HEADLINE = 24 // pixels
const STRIPE = 4 // of a card's colour, along its top
const LEFT_OUT = "button, output, .tools, .probe, .voice, .progress"

/** The player must have just painted this scene.
 * @param {HTMLElement} root
 * @param {Scene} scene
 * @returns {HTMLCanvasElement} */
export function snapshotOf(root, { pixelRatio, theme, race }) {
  const parts = [".field", ".notes", ".charts"]
    .map((name) => part(root, name))
    .filter((element) => element.offsetHeight)
  const heights = parts.map((element) => element.offsetHeight + PADDING / 2)
  const width = root.offsetWidth + 2 * PADDING
  const height = heights.reduce((sum, more) => sum + more, HEADLINE + 1.5 * PADDING)
  const canvas = document.createElement("canvas")
  Object.assign(canvas, {
    width: Math.round(width * pixelRatio),
    height: Math.round(height * pixelRatio),
  })
  const pen = penOf(canvas)
  pen.scale(pixelRatio, pixelRatio)
  pen.fillStyle = theme.paper
  pen.fillRect(0, 0, width, height)

  const counter = part(root, ".counter")
  const middle = PADDING + HEADLINE / 3
  Object.assign(pen, { fillStyle: theme.ink, textBaseline: "middle", textAlign: "right" })
  pen.font = fontOf(getComputedStyle(counter))
  pen.fillText(counter.textContent, width - PADDING, middle)
  const spare = width - 3 * PADDING - pen.measureText(counter.textContent).width
  Object.assign(pen, { font: fontOf(getComputedStyle(root)), textAlign: "left" })
  pen.fillText(race.lineup.status, PADDING, middle, spare)

  let top = PADDING + HEADLINE
  for (const [n, element] of parts.entries()) {
    const corner = element.getBoundingClientRect()
    pen.save()
    pen.translate(PADDING - corner.left, top - corner.top)
    copyElement(pen, element)
    pen.restore()
    top += heights[n]
  }
  return canvas
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Element} element
 */
function copyElement(pen, element) {
  const style = getComputedStyle(element)
  const { left, top, width, height } = element.getBoundingClientRect()
  if (!width || style.visibility === "hidden" || element.matches(LEFT_OUT)) return
  const shape = new Path2D()
  shape.roundRect(left, top, width, height, Number.parseFloat(style.borderTopLeftRadius))
  pen.save()
  pen.globalAlpha *= Number(style.opacity)
  pen.fillStyle = style.backgroundColor
  pen.fill(shape)
  if (style.overflow === "hidden" || element.matches(".card")) pen.clip(shape)
  if (Number.parseFloat(style.borderTopWidth)) {
    Object.assign(pen, { strokeStyle: style.borderTopColor, lineWidth: 2 }) // half is clipped
    pen.stroke(shape)
  }
  if (element.matches(".card")) {
    pen.fillStyle = style.getPropertyValue("--color")
    pen.fillRect(left, top, width, STRIPE)
  }
  if (element instanceof HTMLCanvasElement) pen.drawImage(element, left, top, width, height)
  // A badge may lie over the picture, so the pictures go first.
  const last = (/** @type {Node} */ node) => Number(node.nodeName === "HEADER")
  for (const child of [...element.childNodes].sort((a, b) => last(a) - last(b))) {
    if (child instanceof Element) copyElement(pen, child)
    else if (child instanceof Text) copyText(pen, child, style)
  }
  pen.restore()
}

/** Word by word, where the browser has set each.
 * @param {CanvasRenderingContext2D} pen
 * @param {Text} text
 * @param {CSSStyleDeclaration} style */
function copyText(pen, text, style) {
  Object.assign(pen, { font: fontOf(style), fillStyle: style.color })
  Object.assign(pen, { textAlign: "center", textBaseline: "alphabetic" })
  const range = document.createRange()
  for (const { 0: word, index } of text.data.matchAll(/[^\s-]+-?|-/g)) {
    range.setStart(text, index)
    range.setEnd(text, index + word.length)
    const { left, top, width, height } = range.getBoundingClientRect()
    const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = pen.measureText(word)
    pen.save()
    pen.translate(left + width / 2, top + height / 2)
    if (style.writingMode.startsWith("vertical")) pen.rotate(-Math.PI / 2)
    pen.fillText(word, 0, (above - below) / 2)
    pen.restore()
  }
}

/** @param {CSSStyleDeclaration} style */
function fontOf({ fontWeight, fontSize, fontFamily }) {
  return `${fontWeight} ${fontSize} ${fontFamily}`
}
