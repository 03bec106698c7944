// Beside a still's frame: gives it the height that `tell_height.js` asks for.

addEventListener("message", ({ source, data }) => {
  for (const frame of document.querySelectorAll("iframe")) {
    const asked = frame.contentWindow === source && frame.matches(".givens-still")
    if (asked && Number.isFinite(data?.stillHeight)) frame.style.height = `${data.stillHeight}px`
  }
})
