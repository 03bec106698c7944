// What the Race's controls and those of a Live have in common. `transport.css` styles it.

import { part, write } from "../shell/browser/dom.js"

/** Rotations a second. */
export const SPEEDS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, Infinity]

/** @type {Record<string, string>} */
const ICONS = {
  Play: "M8 5v14l11-7z",
  Pause: "M6 5h4v14H6zm8 0h4v14h-4z",
  Reset: "M6 6h2v12H6zm3.5 6 8.5 6V6z",
  Back: "M15.4 7.4 14 6l-6 6 6 6 1.4-1.4-4.6-4.6z",
  Step: "M10 6 8.6 7.4l4.6 4.6-4.6 4.6L10 18l6-6z",
  End: "M6 18l8.5-6L6 6zM16 6h2v12h-2z",
}

/** The HTML of the buttons, the speed, the status and the counter.
 * @param {Record<string, string>} tooltips by the name of each button */
export function transportParts(tooltips) {
  const buttons = Object.entries(tooltips).map(
    ([name, tooltip]) => `<button class="${name.toLowerCase()}" title="${tooltip}"
      aria-label="${name}"><svg viewBox="0 0 24 24"><path d="${ICONS[name]}"/></svg><span>${name}</span></button>`,
  )
  return `<div class="buttons">${buttons.join("")}</div>
    <label class="pace" title="How many rotations are played each second."><span>Speed</span>
      <input class="speed" type="range" min="0" max="${SPEEDS.length - 1}" aria-label="Speed">
      <span class="rate"></span></label>
    <div class="status" role="status"></div>
    <div class="counter"></div>`
}

/** @param {Element} root
 * @param {boolean} playing */
export function showPlaying(root, playing) {
  const [play, name] = [part(root, ".play"), playing ? "Pause" : "Play"]
  if (play.ariaLabel === name) return
  play.ariaLabel = name
  write(part(play, "span"), name)
  part(play, "path").setAttribute("d", ICONS[name])
}

/** The slider goes to the first of its stops that is as fast.
 * @param {Element} root
 * @param {number} speed
 * @param {boolean} inWords */
export function showSpeed(root, speed, inWords = true) {
  const slider = part(root, ".speed", HTMLInputElement)
  const stop = SPEEDS.findIndex((each) => each >= speed)
  slider.valueAsNumber = stop
  slider.style.setProperty("--done", `${(100 * stop) / (SPEEDS.length - 1)}%`)
  const rate = speed < Infinity ? `${speed} a second` : "full"
  write(part(root, ".rate"), inWords ? rate : "")
}
