"""Working `apps/watch.py` and other apps with a Live, and reading their plots in the browser."""

from collections.abc import Callable, Sequence

from playwright.sync_api import Page, expect

from .controls import button

METHODS = "l1", "greedy", "jacobi", "best"

# For each of a figure's lines, its last point; for an image, its diagonal.
_DRAWN = """() => [...Bokeh.index.query((view) => view.model.type === "Figure")]
  .filter((view) => view.el.isConnected)
  .flatMap((view) => view.model.renderers.filter((each) => each.glyph))
  .flatMap(({ glyph, data_source: { data } }) => {
    const column = (name) => (data.get ? data.get(name) : data[name])
    if (glyph.type === "Line") {
      const [x, y] = [glyph.x.field, glyph.y.field]
      return [{ name: y, x: column(x).at(-1), y: column(y).at(-1) }]
    }
    if (glyph.type !== "Image") return []
    const [image] = column("image")
    const [size] = image.shape
    const diagonal = Array.from({ length: size }, (_, n) => image[n * size + n])
    return [{ name: "residual", diagonal }]
  })"""


def drawn(page: Page, name: str, until: Callable[[list[dict]], object] = bool) -> list[dict]:
    """What the browser has for each line of that measure, or for each "residual"."""
    for _ in range(300):
        if until(parts := [part for part in page.evaluate(_DRAWN) if part["name"] == name]):
            return parts
        page.wait_for_timeout(100)
    raise AssertionError(f"The browser still has {parts}.")


def set_up(page: Page, d: int, methods: Sequence[str], budget: int) -> None:
    """From the opening settings of `apps/watch.py`."""
    expect(button(page, "Play")).to_be_enabled()
    for method in sorted(METHODS, key=lambda method: method not in methods):
        page.get_by_role("checkbox", name=method).set_checked(method in methods)
    page.get_by_label("Dimension d").select_option(str(d))
    expect(page.locator(".standing")).to_have_count(len(methods))
    expect(page.locator(".counter")).to_have_text(f"Rotation 0 of {budget}")
    expect(button(page, "Play")).to_be_enabled()
