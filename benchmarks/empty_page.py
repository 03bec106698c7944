"""The yardstick of `benchmarks.loading`: a Material page with `?widgets=` widgets and no more."""

import panel as pn
import panel_material_ui as pmui

KINDS = pmui.Select, pmui.IntInput, pmui.Checkbox, pmui.Button

count = int(pn.state.session_args["widgets"][0])
widgets = [KINDS[n % len(KINDS)](label=f"Widget {n + 1}") for n in range(count)]
pmui.Page(title="Empty", sidebar=widgets, main=[]).servable()
