// A page that is still loading drops messages, and so does a notebook until its channel is open.

/** Send a message as soon as the page has loaded, and again until the server sets `heard`.
 * @param {Model<{heard: boolean}>} model
 * @param {() => unknown} message */
export function insist(model, message) {
  function send() {
    if (model.heard) clearInterval(timer)
    else model.send_msg(message())
  }
  const timer = setInterval(send, 200)
  model.document.idle.connect(send)
  model.document.on_event("connection_lost", () => clearInterval(timer))
  model.on("remove", () => clearInterval(timer))
}
