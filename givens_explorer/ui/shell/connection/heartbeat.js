// Notices a network that has gone silent, which closes no socket.

const REST = 5 // seconds from an answer to the next question, and between unanswered ones
const PATIENCE = 10 // seconds without an answer, after which the server counts as silent

/** Ask the server now and then, and report whether it is answering.
 *
 * Seconds are counted, not read from the clock, and only while the tab is shown. So a tab that was
 * hidden, asleep or busy never blames the server for that time, and a hidden one costs it nothing.
 * @param {Model} model
 * @param {(answering: boolean) => void} report
 * @returns {() => void} a function that stops it */
export function startHeartbeat(model, report) {
  let seconds = 0
  model.on("msg:custom", () => {
    seconds = 0
    report(true)
  })
  const timer = setInterval(() => {
    if (document.hidden) return
    seconds += 1
    if (seconds % REST === 0) model.send_msg("there?")
    if (seconds === REST + PATIENCE) report(false)
  }, 1000)
  return () => clearInterval(timer)
}
