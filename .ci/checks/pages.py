"""Drives the live page and the report in headless Chromium, for a campaign whose name holds HTML."""
import json
import os
import shutil
import signal
import subprocess

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from _tool import ROOT, SCRATCH, overrides, run

NAME = """<img src=x onerror="document.title='run'"></title><script>document.title='run'</script> & "co" """.strip()
FOLDER = SCRATCH / "live"


def open_browser() -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    for flag in "headless=new", "disable-dev-shm-usage", "disable-background-networking", "no-proxy-server":
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:  # Chromium's sandbox does not start as root.
        options.add_argument("--no-sandbox")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def text_of(selector: str) -> str:
    return browser.execute_script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('|')", selector)


def check_page(name: str, *labels: str) -> None:
    assert browser.title == name and text_of("h1") == name, browser.title
    assert not browser.find_elements(By.TAG_NAME, "img")
    drawn = text_of("svg text")
    wanted = ("Mean", "Residuals", "Variance", "Convergence", "Correlation matrix", *labels)
    assert not [label for label in wanted if label not in drawn], drawn
    assert browser.execute_script("return [...document.querySelectorAll('figure > svg')].every(e => e.clientHeight > 150)")
    fetched = browser.execute_script("return performance.getEntriesByType('resource').map(e => e.name)")
    assert all(address.startswith("http://127.0.0.1:") for address in fetched), fetched
    assert not (errors := [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"]), errors


settings = [f"name={json.dumps(NAME)}", "grid.size=32", "catalogue.density=1e-4", "realisations=1000000"]
command = [os.environ["COVFLOW"], "run", ROOT / "examples/box.toml", "--out", FOLDER, "--threads", "1", "--serve"]
with open_browser() as browser:
    wait = WebDriverWait(browser, 90)
    tool = subprocess.Popen(command + overrides(*settings), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    try:
        browser.get(next(line for line in tool.stderr if "live page" in line).split()[-1])
        wait.until(lambda _: "Correlation matrix" in text_of("svg text"))
        first = int(text_of("#completed"))
        wait.until(lambda _: int(text_of("#completed")) > first)
        assert text_of("#state") == "running" and "time left" in text_of(".tiles small")
        assert "accumulator" in text_of(".graph b") and "queued" in text_of(".graph small")
        check_page(NAME, "k [h/Mpc]")

        tool.send_signal(signal.SIGTERM)
        wait.until(lambda _: text_of("#state") == "stopped")
        assert tool.wait(60) == 75
    finally:
        tool.kill()

    last = text_of("#completed")
    browser.get((FOLDER / "report.html").as_uri())
    check_page(NAME, "k [h/Mpc]", "x [Mpc/h]")
    assert "Can I trust" in text_of("#trust") and "catalogue_power/covariance.npy" in text_of("#file")
    assert text_of("#completed") == last and NAME in text_of("dd")

    cone = run("cone", "sky", "name='A cone'", "realisations=6", "grid.size=32", "angular_power.nside=32", "angular_power.lmax=40")
    browser.get((cone / "report.html").as_uri())
    check_page("A cone", "multipole ℓ", "declination [deg]")
