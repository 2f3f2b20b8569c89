import os
import shutil

import pytest

from gndld.common.garbage import collect_rarely
from tests.support import CASES, EXAMPLES, serving

collect_rarely()

SERVED = """
005 Tp1
035 gnd/118540238
039 gnd/185808069
100 Müller, Hans
400 <script>alert(1)</script>, "X"
500 !118598546!$PBenedikt$nXVI.$lPapst$4beza
548 1900$b1980$4datl
670 Homepage$ujavascript:alert(1)

035 gnd/118607626
100 Müller, Hans
548 1850$b1910$4datl

005 Tp1
010 zd
035 gnd/134492374

005 Tp1
010 zu
035 gnd/131233130
682 !185808069!
"""


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of `gndld serve` on loopback."""
    records = tmp_path_factory.mktemp("served") / "records.txt"
    records.write_text(SERVED, "utf-8")
    with serving(records, EXAMPLES / "records.pica3.txt", CASES / "persons.csv", "--time-limit", 3) as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("the browser tests need chromium and chromedriver on the PATH")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"):
        options.add_argument(f"--{flag}")
    for flag in ("disable-component-update", "disable-sync", "disable-dev-shm-usage", "lang=en"):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        session.implicitly_wait(10)
        yield session
