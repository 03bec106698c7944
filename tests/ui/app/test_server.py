import pytest
from bokeh.server.util import check_allowlist, create_hosts_allowlist

from givens_explorer.ui.app.server import origins


@pytest.mark.parametrize(
    ("given", "sent", "admitted"),
    [
        ("Lab.Example:443", "lab.example", True),
        ("https://Lab.Example/apps", "lab.example", True),
        ("lab.example", "lab.example", True),
        ("Lab.Example:8443", "lab.example:8443", True),
        ("lab.example:8443", "lab.example", False),
    ],
)
def test_an_origin_is_allowed_as_the_browser_sends_it(given, sent, admitted):
    assert check_allowlist(sent, create_hosts_allowlist(origins([given]), 5006)) == admitted
