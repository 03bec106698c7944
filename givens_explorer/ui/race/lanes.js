// A card for each method around its heatmap, and the colour bar that they share.

const CARD = `
  <header><span class="label"></span><span class="origin"></span><span class="rank"></span></header>
  <div class="stand"><div class="frame"><i class="across"></i><i class="down">row</i></div></div>
  <div class="figures"><span>error <b class="score"></b></span><span class="seconds"></span></div>
  <div class="foot"><span class="detail"></span>
    <button hidden title="Choose every rotation anew, ten times over. The error can only fall.">Polish</button>
  </div>
  <div class="progress"></div>`
const TEXTS = ["label", "origin", "rank", "across", "score", "seconds", "detail"]

export function render({ model, view }) {
  const root = document.createElement("div")
  root.className = "field"
  root.innerHTML = `<div class="cards"></div><div class="scale"><i></i><div class="bar"></div>
    <div class="ticks">${model.ticks.map((tick) => `<span>${tick}</span>`).join("")}</div></div>`
  const cards = model.get_child("heatmaps").map((heatmap, index) => {
    const card = document.createElement("section")
    card.innerHTML = CARD
    card.querySelector(".frame").append(heatmap)
    card.querySelector("button").onclick = () => model.send_msg(index)
    return card
  })
  root.style.setProperty("--count", cards.length)
  root.firstChild.append(...cards)

  const shown = cards.map(() => ({}))
  function showCards() {
    view.model.tags.slice(0, cards.length).forEach((state, index) => {
      const [card, before] = [cards[index], shown[index]]
      for (const name of TEXTS.filter((name) => state[name] !== before[name])) {
        card.querySelector(`.${name}`).textContent = state[name]
      }
      if (state.label !== before.label) card.setAttribute("aria-label", state.label)
      if (state.label !== before.label) card.querySelector("header").title = state.summary
      if (state.color !== before.color) card.style.setProperty("--color", state.color)
      card.querySelector(".detail").title = state.detail
      card.querySelector("button").hidden = !state.polishable
      card.querySelector(".progress").style.transform = `scaleX(${state.progress})`
      shown[index] = state
    })
  }
  function showScale() {
    root.querySelector(".scale i").textContent = model.scale.title
    root.querySelector(".bar").style.backgroundImage = `linear-gradient(to top, ${model.scale.colors})`
  }
  // This function runs again when the heatmaps are replaced, and its old cards are then gone.
  if (!view.showCards) view.connect(view.model.properties.tags.change, () => view.showCards())
  view.showCards = showCards
  model.on("scale", showScale)
  showCards()
  showScale()
  return root
}
