"""This test builds the wheel and serves the app from it."""

import shutil
import subprocess
import sys

from playwright.sync_api import expect

from cliquesched.instances.samples import app_folder
from tests.browser.actions import visit
from tests.browser.conftest import Server


def test_a_built_wheel_serves_the_app_from_any_folder(page, tmp_path, monkeypatch):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target",
        "wheel",
        "--directory",
        tmp_path,
    ]
    subprocess.run(build, cwd=app_folder(), check=True, capture_output=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    script = "from cliquesched.instances.samples import app_folder; print(app_folder())"
    folder = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, text=True
    ).strip()
    assert folder == str(tmp_path / "site/cliquesched/_app")
    assert (tmp_path / "site/cliquesched/_app/.streamlit/config.toml").exists()
    with Server(tmp_path) as server:
        visit(page, server, "layer_matching?sample=paper-figure-1")
        expect(page.locator(".caption")).to_contain_text("Round robin deals the 16 jobs")
