"""Remake the README's animation from the dashboard's own example. It needs Chromium.

python -m scripts.readme_animation
"""

import io

from PIL import Image
from playwright.sync_api import Page, expect

from tests.harness.browser import chromium
from tests.harness.racing import seek
from tests.harness.server import ROOT, serving

TARGET = ROOT / "docs" / "images" / "fft.gif"
EXAMPLE = "L1 rediscovers the FFT"
ROTATIONS = 80
MILLISECONDS = {"first": 600, "each": 80, "last": 3000}
PATIENCE = 180_000  # milliseconds, enough to compile the kernels
LARGEST = 2e6  # bytes


def frames_of(page: Page) -> list[Image.Image]:
    """The lanes after each rotation."""
    page.get_by_role("button", name="Examples").click()
    page.get_by_role("menuitem", name=EXAMPLE).click()
    expect(page.get_by_text(f"Exact after {ROTATIONS}")).to_be_visible(timeout=PATIENCE)
    page.get_by_role("button", name="Close drawer").click()
    page.add_style_tag(content="body { pointer-events: none }")  # so that nothing is hovered
    page.wait_for_timeout(1000)  # the drawer slides
    frames = []
    for rotation in range(ROTATIONS + 1):
        seek(page, rotation)
        picture = page.locator(".field").screenshot()
        frames.append(Image.open(io.BytesIO(picture)).convert("RGB"))
    return frames


def save(frames: list[Image.Image]) -> None:
    """With one palette and no dithering, a frame stores only the pixels that changed."""
    palette = frames[-1].quantize(255, method=Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    between = [MILLISECONDS["each"]] * (len(frames) - 2)
    durations = [MILLISECONDS["first"], *between, MILLISECONDS["last"]]
    first.save(TARGET, save_all=True, append_images=rest, duration=durations, loop=0)


def main() -> None:
    with serving() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1000, "height": 860}, device_scale_factor=1.5)
        page.set_default_timeout(PATIENCE)
        page.goto(server.url)
        page.get_by_text("Rotation 0 of").wait_for()
        save(frames_of(page))
    size = TARGET.stat().st_size
    print(f"{TARGET}: {size / 1e6:.2f} MB")
    if size > LARGEST:
        raise SystemExit(f"That is more than the {LARGEST / 1e6:.0f} MB that a README should load.")


if __name__ == "__main__":
    main()
