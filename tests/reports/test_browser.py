"""The page in headless Chromium, loaded from a file."""

import os
from contextlib import chdir

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

import toolchains
from rotcheck.suite import check
from rotcheck.suite.reports import html, phrases
from rotcheck.suite.reports.comparison import ComparedSubject, Comparison

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage"
)
NAME = "quat_to_euler__</title></svg><img/src=x/onerror=alert(1)>\"'&amp;{{7*7}}" + "W" * 60
MESSAGE = "</pre></script><script>document.title='taken'</script><b>\u00e9&lt;"
SEQUENCE = "<i>zyx"
ADAPTER = f"""
from transforms3d.euler import quat2euler

EULER_SEQUENCES = [{SEQUENCE!r}]

def convert(q, sequence):
    if abs(q[0]) < 1e-3:
        raise ValueError({MESSAGE!r})
    return quat2euler(q)

globals()[{NAME!r}] = convert
"""


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = toolchains.require("chromium")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in FLAGS.split() + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    with webdriver.Chrome(options, Service(toolchains.require("chromedriver"))) as driver:
        yield driver


@pytest.fixture(scope="module")
def marked_up(tmp_path_factory):
    adapter = tmp_path_factory.mktemp("adapter") / "a&b.py"
    adapter.write_text(ADAPTER, encoding="utf-8")
    return check(adapter, samples=300)


@pytest.fixture(scope="module")
def libraries():
    only = {"scipy": "[xyz]", "transforms3d": "[sxyz]", "pyquaternion": "", "three": "*[XYZ]"}
    with chdir(toolchains.npm_directory()):
        reports = [check(name, only=f"quat_to_euler{x}", samples=2000) for name, x in only.items()]
    entries = tuple(ComparedSubject(phrases.subject_name(report), report) for report in reports)
    return html.render_comparison(Comparison(entries))


@pytest.fixture
def show(browser, tmp_path):
    def load(page, width=1280, scheme="light", scripts=True):
        (tmp_path / "page.html").write_text(page, encoding="ascii")
        screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})
        browser.get_log("browser")
        browser.get((tmp_path / "page.html").as_uri())
        assert browser.get_log("browser") == []  # which would list what the policy refused

    return load


def select(parent, selector):
    return parent.find_elements(By.CSS_SELECTOR, selector)


def test_the_growth_toward_lock_is_on_the_first_screen(browser, show, libraries):
    show(libraries)
    figure = select(browser, "figure")[0]
    assert select(figure, "figcaption")[0].text == "quat_to_euler near gimbal lock"
    (plot,) = select(figure, ".plot")
    assert plot.rect["y"] + plot.rect["height"] < 800
    assert plot.accessible_name == "quat_to_euler: error against distance from gimbal lock"
    legend = [item.text.split()[0] for item in select(figure, ".legend li")]
    assert legend == ["scipy", "transforms3d", "pyquaternion", "three"]
    scipy, transforms3d, *_ = select(plot, ".line")
    error, warning = (select(plot, f".limit-{x} path")[0].rect["y"] for x in ("error", "warning"))
    assert error < scipy.rect["y"] < warning
    # Its error is about 4e-16 / distance, so from 1e-1 to 1e-15 it climbs through both lines.
    points = [x.split() for x in transforms3d.get_attribute("d")[1:].split("L")]
    heights = [float(y) for _, y in points[3::2]]
    assert heights == sorted(heights)
    assert error - transforms3d.rect["y"] > (warning - error) / 2


def test_subjects_and_verdicts_differ_without_colour(browser, show, libraries):
    show(libraries)
    plot = select(browser, ".plot")[0]
    dashes = {line.value_of_css_property("stroke-dasharray") for line in select(plot, ".line")}
    shapes = {x.get_attribute("d").split("M")[1].partition("m")[2] for x in select(plot, ".marks")}
    assert len(dashes) == len(shapes) == 4
    verdicts = [badge.text.split()[-1] for badge in select(browser, ".overview .badge")]
    assert verdicts == ["warn", "fail", "fail", "fail"]


def luminance(colour):
    """As WCAG 2 defines it, from rgb(r, g, b)."""
    parts = [float(x) / 255 for x in colour.partition("(")[2].rstrip(")").split(",")[:3]]
    r, g, b = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in parts)
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_and_lines_stand_out_in_both_themes(browser, show, libraries, scheme):
    show(libraries, scheme=scheme)
    paper = luminance(select(browser, ".card")[0].value_of_css_property("background-color"))
    assert (paper < 0.1) == (scheme == "dark")
    inks = browser.execute_script(
        "return [...new Set([...document.querySelectorAll(arguments[0])]"
        ".map(x => getComputedStyle(x).color))]",
        "h1, a, dt, .muted, .over, .series, .limit, .badge.warn",
    )
    assert len(inks) >= 8
    for ink in inks:
        darker, lighter = sorted([paper, luminance(ink)])
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, ink


@pytest.mark.parametrize("width", [360, 700])
def test_the_page_never_scrolls_sideways(browser, show, libraries, marked_up, width):
    twice = Comparison(
        (
            ComparedSubject(NAME, marked_up),
            ComparedSubject("b", marked_up),
            ComparedSubject("c", None, NAME),
        )
    )
    for page in libraries, html.render(marked_up), html.render_comparison(twice):
        show(page, width)
        overflow = browser.execute_script(
            "for (const x of document.querySelectorAll('details')) x.open = true;"
            "return document.documentElement.scrollWidth - document.documentElement.clientWidth"
        )
        assert overflow == 0


def test_markup_stays_text(browser, show, marked_up):
    entries = (
        ComparedSubject(MESSAGE, marked_up),
        ComparedSubject("plain", marked_up),
        ComparedSubject(NAME, None, MESSAGE),
    )
    for page in html.render(marked_up), html.render_comparison(Comparison(entries)):
        show(page)
        assert browser.title.startswith("rotcheck: ")
        assert not select(browser, "img, i, dd b, pre b, h2 b")
        assert len(select(browser, "script")) == 1
        (card,) = (x for x in select(browser, "[id^=finding-1-]") if "raises" in x.text)
        assert NAME in select(card, "h4")[0].text
        assert MESSAGE in card.text
        assert SEQUENCE in card.text


@pytest.mark.parametrize("sabotage", ["", "delete Navigator.prototype.clipboard"])
def test_the_button_copies_the_reproducer(browser, show, marked_up, sabotage):
    show(html.render(marked_up))
    browser.execute_script(sabotage)
    browser.execute_script("window.setTimeout = () => 0")  # or "Copied" may go before it is seen
    number = 1 if sabotage else 0  # so that neither run can paste what the other copied
    button = select(browser, ".finding button")[number]
    button.click()
    WebDriverWait(browser, 60, 0.02).until(lambda _: button.text == "Copied")
    field = browser.execute_script(
        "return document.body.appendChild(document.createElement('textarea'))"
    )
    field.send_keys(Keys.SHIFT, Keys.INSERT)
    assert (
        field.get_property("value").rstrip() == marked_up.causes[number].finding.reproducer.rstrip()
    )


def test_without_scripts_only_the_buttons_are_missing(browser, show, marked_up):
    show(html.render(marked_up), scripts=False)
    assert not select(browser, "button")[0].is_displayed()
    assert select(browser, ".plot")[0].is_displayed()
    select(browser, ".reproducer summary")[0].click()
    assert "def check(" in select(browser, "pre")[0].text


def test_the_policy_refuses_what_the_page_did_not_bring(browser, show, marked_up, tmp_path):
    (tmp_path / "other.js").write_text("document.title = 'taken'")
    show(html.render(marked_up))
    outcome = browser.execute_async_script(
        "const script = document.createElement('script'), done = arguments[0];"
        "script.onload = () => done('loaded');"
        "document.addEventListener('securitypolicyviolation', () => done('refused'));"
        "script.src = 'other.js'; document.body.append(script);"
    )
    assert outcome == "refused"
