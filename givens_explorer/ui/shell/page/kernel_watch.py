"""The watch on the kernel behind a notebook's page."""

from ..internals import Component, scripted
from ..shapes import Shape, among
from ..theme import FONT


@scripted("shell/page/kernel_watch.js", "shell/page/notices.css")
class KernelWatch(Component):
    """Answers the browser's question. Its script shows a notice while no answer comes."""

    def __init__(self) -> None:
        super().__init__(sizing_mode="stretch_width", margin=(0, 16), styles={"font-family": FONT})

    def expects(self) -> Shape:
        return among(["there?"])

    def act_on(self, message: str) -> None:
        self.send("here")
