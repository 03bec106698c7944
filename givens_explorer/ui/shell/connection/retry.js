// A page that is still loading drops messages, and so does a notebook until its channel is open.

const SLOWING = 0.1 // each pause is longer than the last by this share of the first

/** A timer that tries again until it is stopped, its component goes, or the connection is lost. */
export class Retry {
  #timer = 0

  /** @param {Model} model
   * @param {number} pause the first, in milliseconds */
  constructor(model, pause) {
    this.pause = pause
    model.on("remove", () => this.stop())
    model.document.on_event("connection_lost", () => this.stop())
  }

  /** Call `attempt` after each pause, in place of any earlier one. It may call `stop`.
   * @param {(tries: number) => void} attempt is told which try this is, from 1 */
  start(attempt) {
    this.stop()
    /** @param {number} tries so far */
    const wait = (tries) => {
      const next = () => {
        wait(tries + 1)
        attempt(tries + 1)
      }
      this.#timer = setTimeout(next, this.pause * (1 + SLOWING * tries))
    }
    wait(0)
  }

  stop() {
    clearTimeout(this.#timer)
  }
}

/** Send a message as soon as the page has loaded, and again until the server sets `heard`.
 * @param {Model<{heard: boolean}>} model
 * @param {() => unknown} message */
export function insist(model, message) {
  const retry = new Retry(model, 200)
  function send() {
    if (model.heard) retry.stop()
    else model.send_msg(message())
  }
  retry.start(send)
  model.document.idle.connect(send)
}
