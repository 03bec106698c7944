"""What the paper says of its experiments, and whether a figure's table bears it out."""

from ..summary import Figure
from . import graphs, planted
from .verdicts import Finding, Verdict

__all__ = ["Finding", "Verdict", "judge"]


def judge(figure: Figure) -> list[Finding]:
    """The paper's claims about this figure, each with its verdict."""
    claims = planted.CLAIMS + graphs.CLAIMS
    return [claim.judge(figure) for claim in claims if claim.figure == figure.number]
