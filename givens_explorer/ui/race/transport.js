// The race's buttons, timeline and speed. The server sends `state`, and is sent commands.

const ICONS = {
  Play: "M8 5v14l11-7z",
  Pause: "M6 5h4v14H6zm8 0h4v14h-4z",
  Reset: "M6 6h2v12H6zm3.5 6 8.5 6V6z",
  Back: "M15.4 7.4 14 6l-6 6 6 6 1.4-1.4-4.6-4.6z",
  Step: "M10 6 8.6 7.4l4.6 4.6-4.6 4.6L10 18l6-6z",
  End: "M6 18l8.5-6L6 6zM16 6h2v12h-2z",
}
const TOOLTIPS = {
  Play: "Play or pause the race (space).",
  Reset: "Go back to the start.",
  Back: "Undo one rotation (left arrow).",
  Step: "Make one rotation (right arrow).",
  End: "Run to the end.",
}
const KEYS = { ArrowLeft: "back", ArrowRight: "step" }
const TEXT_ENTRY = "input:not([type=range]), textarea, select, [contenteditable], [role=combobox]"

function write(element, text) {
  if (element.textContent !== text) element.textContent = text
}

function button(name) {
  return `<button class="${name.toLowerCase()}" title="${TOOLTIPS[name]}"><svg viewBox="0 0 24 24"
    aria-hidden="true"><path d="${ICONS[name]}"/></svg><span>${name}</span></button>`
}

export function render({ model, view }) {
  const root = document.createElement("div")
  root.className = "controls"
  root.tabIndex = -1
  root.innerHTML = `
    <div class="buttons">${Object.keys(TOOLTIPS).map(button).join("")}</div>
    <label class="pace" title="How many rotations are played each second.">Speed
      <input class="speed" type="range" min="0" max="${model.speeds.length - 1}" aria-label="Speed">
      <span class="rate"></span></label>
    <div class="status" role="status"></div>
    <div class="counter"></div>
    <input class="timeline" type="range" min="0" value="0" aria-label="Timeline"
      title="Drag to any rotation, backwards or forwards.">`
  const part = (name) => root.querySelector(`.${name}`)
  const [play, timeline, speed] = ["play", "timeline", "speed"].map(part)

  // Frames made before the server heard the latest command must not move the controls back.
  let sent = 0
  let dragging = false
  let playing = false
  function send(action, value = 0) {
    sent = Math.max(sent + 1, model.state.heard + 1)
    model.send_msg({ action, value, number: sent })
  }
  function showPlaying(value) {
    if (playing === value) return
    playing = value
    write(play.lastChild, value ? "Pause" : "Play")
    play.querySelector("path").setAttribute("d", value ? ICONS.Pause : ICONS.Play)
  }
  function toggle() {
    send(playing ? "pause" : "play")
    showPlaying(!playing)
  }
  function showSliders(reach) {
    const share = (value) => `${(100 * value) / Math.max(timeline.max, 1)}%`
    timeline.style.setProperty("--done", share(timeline.value))
    timeline.style.setProperty("--known", share(Math.max(reach, timeline.value)))
    speed.style.setProperty("--done", `${(100 * speed.value) / speed.max}%`)
    write(part("rate"), model.speeds[speed.value])
  }

  play.onclick = toggle
  for (const action of ["reset", "back", "step", "end"]) part(action).onclick = () => send(action)
  for (const [slider, action] of [[timeline, "seek"], [speed, "speed"]]) {
    let waiting = false
    slider.oninput = () => {
      showSliders(model.state.reach)
      if (waiting) return
      waiting = dragging = true
      setTimeout(() => {
        waiting = dragging = false
        send(action, slider.valueAsNumber)
      }, 40)
    }
  }

  // A notebook has uses of its own for these keys, so there they count only inside the transport.
  const keyboard = model.served ? document : root
  function press(event) {
    const target = event.composedPath()[0]
    if (event.key === "Enter" && target.matches?.("input[type=text]")) {
      // A Material number field takes Enter only once for each time that it gains the focus.
      target.blur()
      setTimeout(() => document.activeElement === document.body && target.focus(), 50)
    }
    if (event.ctrlKey || event.metaKey || event.altKey || play.disabled) return
    if (target.closest?.(`${TEXT_ENTRY}, [role=menu], [role=listbox]`) || target === speed) return
    if (event.key === " " && (root.contains(target) || !target.closest?.("button, a, label"))) {
      if (!event.repeat) toggle()
    } else if (event.key in KEYS) send(KEYS[event.key])
    else return
    event.preventDefault()
    event.stopPropagation()
  }
  keyboard.addEventListener("keydown", press)

  // A hidden tab gets no animation frames, so it acknowledges nothing and is sent nothing more.
  let acknowledging = false
  function acknowledge() {
    acknowledging = false
    view.model.tags = [model.state.frame]
  }
  function show() {
    const state = model.state
    for (const control of root.querySelectorAll("button, input")) control.disabled = !state.ready
    if (state.heard >= sent && !dragging) {
      showPlaying(state.playing)
      timeline.max = state.end
      timeline.value = state.position
      speed.value = state.speed
    }
    showSliders(state.reach)
    write(part("counter"), state.ready ? `Rotation ${state.position} of ${state.end}` : "")
    write(part("status"), state.status)
    part("status").title = state.status
    root.classList.toggle("waiting", !state.ready && state.status.endsWith("…"))
    root.dataset.frame = state.frame
    if (!acknowledging) requestAnimationFrame(acknowledge)
    acknowledging = true
  }
  model.on("state", show)
  show()

  // The server draws nothing until it is greeted, and a notebook's channel may open late.
  const first = model.state.frame
  function greet() {
    if (model.state.frame !== first) return clearInterval(greeting)
    const dark = document.body.dataset.jpThemeLight === "false"
    model.send_msg({ action: "greet", value: Number(dark), number: 0 })
  }
  const greeting = setInterval(greet, 200)
  setTimeout(greet)
  model.on("remove", () => {
    clearInterval(greeting)
    keyboard.removeEventListener("keydown", press)
  })
  return root
}
