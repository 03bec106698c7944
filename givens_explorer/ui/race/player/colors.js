// The colours of the two themes, and the tables that turn a level into a pixel.

import { penOf } from "./canvas.js"

/** @typedef {{ink: string, paper: string, ramp: string[], shades: Uint32Array}} Theme */

export const GUIDE = "#7d8590" // legible on either background
export const HUE_BITS = 6 // of a tinted level, which hold its phase

const HUES = 2 ** HUE_BITS
const FADING = 1.4 // above 1, so that a tint's small entries recede as they do in the ramps
/** A ramp runs from small to 1. Lightness alone orders it. */
const LOOKS = {
  light: { paper: "#ffffff", ramp: ["#f5f8fc", "#d6e2f3", "#97b0de", "#5a53a8", "#190633"] },
  dark: { paper: "#14181f", ramp: ["#181e2a", "#222f4d", "#41569a", "#a99ae3", "#fffbe0"] },
}
/** @type {WeakMap<string[], Uint32Array>} */
const TINTS = new WeakMap()

/** The theme that suits the colour of an element's text, whoever set that.
 * @param {Element} element
 * @returns {Theme} */
export function themeOf(element) {
  const ink = getComputedStyle(element).color
  const look = LOOKS[Number(ink.match(/\d+/g)?.[1]) > 127 ? "dark" : "light"]
  return { ink, ...look, shades: shadesOf(look.ramp) }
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

/** Which of the phases' colours a phase has.
 * @param {number} phase */
export function hueOf(phase) {
  return Math.round((phase / (2 * Math.PI) + 0.5) * HUES) & (HUES - 1)
}

/** The pixel of each level and hue, at `level << HUE_BITS | hue`.
 * @param {string[]} phases the colours from -π to π, as #rrggbb */
export function tintsOf(phases) {
  const known = TINTS.get(phases)
  if (known) return known
  const bytes = new Uint8ClampedArray(4 * 256 * HUES)
  for (let hue = 0; hue < HUES; hue++) {
    const rgb = [1, 3, 5].map((at) => Number.parseInt(phases[hue].slice(at, at + 2), 16))
    for (let level = 0; level < 256; level++) {
      bytes.set([...rgb, 255 * (level / 255) ** FADING], 4 * (level * HUES + hue))
    }
  }
  const tints = new Uint32Array(bytes.buffer)
  TINTS.set(phases, tints)
  return tints
}
