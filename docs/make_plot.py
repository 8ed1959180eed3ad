"""Redraws docs/images/gimbal-lock.svg: `python docs/make_plot.py`.

It needs the `test` extra, and a current directory in which Node.js finds three.
"""

from pathlib import Path

from markupsafe import Markup

from rotcheck.suite import check
from rotcheck.suite.reports import comparison_table, html, phrases, plots
from rotcheck.suite.reports.comparison import ComparedSubject, Comparison
from rotcheck.suite.storage.writing import write_text

SUBJECTS = ("scipy", "transforms3d", "pyquaternion", "three")
PICTURE = Path(__file__).parent / "images" / "gimbal-lock.svg"
# The picture brings its own background, since the page around it may not follow the system's theme.
TEMPLATE = """\
{% import "plots.html" as draw %}
<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img"
 viewBox="0 0 580 314" width="812" height="440">
{{ draw.caption(plot) }}
<style>
{{ style }}.paper { fill: var(--card); stroke: var(--rule); }
.plot .strong { fill: var(--text); font-weight: 600; }
</style>
<rect class="paper" x=".5" y=".5" width="579" height="313" rx="6"/>
<text class="strong" x="14" y="24">
{{- plot.row.name }} {{ plot.title }}: the worst error in each decade of distance</text>
<g transform="translate(10 36)">
{{ draw.drawing(plot) }}</g>
{% for series in plot.series %}
<g transform="translate(402 {{ 56 + 44 * loop.index0 }})">{{ draw.sample(series.look) }}
<text class="strong" x="46" y="10">{{ series.label }}</text>
<text x="46" y="25">{{ series.summary }}</text></g>
{% endfor %}
</svg>
"""


def picture(comparison: Comparison) -> str:
    (row,) = comparison_table.rows(comparison)
    (plot,) = (p for p in plots.plots(row, list(comparison.reports)) if p.landmark == "gimbal_lock")
    template = html.environment().from_string(TEMPLATE)
    return template.render(plot=plot, style=Markup(html.asset("plots.css")))


if __name__ == "__main__":
    reports = [check(subject, only="quat_to_euler") for subject in SUBJECTS]
    entries = tuple(ComparedSubject(phrases.subject_name(report), report) for report in reports)
    write_text(PICTURE, picture(Comparison(entries)))
