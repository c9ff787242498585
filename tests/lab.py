"""Chromium, and a JupyterLab that `tutorlib start` opens for it on the loopback interface."""

import contextlib
import json
import os
import re
import shutil
import socket
import sys
import time

import psutil
import pytest

PATIENCE_MS = 120_000
ADDRESS = r"http://127\.0\.0\.1:(\d+)/\S*token=\w+"
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # render the cells that are off screen too
    "apputils-extension/notification": {"fetchNews": "false"},
}


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not program:
        (pytest.fail if os.environ.get("TUTORLIB_REQUIRE_BROWSER") else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-background-networking"]
        )
        page = browser.new_page(viewport={"width": 1200, "height": 1000})
        page.set_default_timeout(PATIENCE_MS)
        yield page
        browser.close()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def listening(port):
    """JupyterLab prints its address a moment before it listens."""
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def server(home, command=(sys.executable, "-m", "tutorlib", "start"), cwd=None):
    """Start the course with its settings in `home`, and yield the address that it prints."""
    for name, values in SETTINGS.items():
        path = home / "settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    folders = ["JUPYTERLAB_WORKSPACES_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    env = {name: str(home / name) for name in folders} | {"JUPYTERLAB_SETTINGS_DIR": str(home / "settings")}
    options = [
        "--no-browser",
        "--port",
        str(free_port()),
        "--expose-app-in-browser",
        "--LabApp.extension_manager=readonly",
    ]
    with (home / "log").open("w") as log:
        process = psutil.Popen([*command, *options], cwd=cwd or home, env=os.environ | env, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 5 * PATIENCE_MS / 1000
        while not ((found := re.search(ADDRESS, (home / "log").read_text())) and listening(int(found[1]))):
            assert process.poll() is None and time.monotonic() < deadline, (home / "log").read_text()
            time.sleep(0.2)
        yield found[0]
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            for each in [*process.children(recursive=True), process]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    each.kill()
        process.wait()


class Lab:
    """A JupyterLab page, driven through its own commands."""

    def __init__(self, page, address):
        self.page = page
        page.goto(address)
        page.wait_for_selector(".jp-NotebookPanel h1")
        self.wait_for_kernel("notebooks/00_welcome.ipynb")

    @property
    def notebook(self):
        return self.page.locator(".jp-NotebookPanel#" + self.page.evaluate("jupyterapp.shell.currentWidget.id"))

    def command(self, name, **arguments):
        self.page.evaluate("async ([n, a]) => { await jupyterapp.commands.execute(n, a) }", [name, arguments])

    def open(self, path):
        self.command("docmanager:open", path=path)
        self.wait_for_kernel(path)

    def wait_for_kernel(self, path):
        self.page.wait_for_function(
            """path => {
                const panel = jupyterapp.shell.currentWidget, kernel = panel?.sessionContext?.session?.kernel;
                return panel?.context?.path == path && kernel?.connectionStatus == "connected";
            }""",
            arg=path,
        )
        self.page.evaluate("async () => { await jupyterapp.shell.currentWidget.sessionContext.session.kernel.info }")

    def close(self):
        self.page.evaluate(
            """async () => {
                const panel = jupyterapp.shell.currentWidget;
                await panel.sessionContext.shutdown();
                panel.dispose();
            }"""
        )

    def cell(self, words):
        return self.notebook.locator(".jp-CodeCell").filter(has=self.page.locator(".cm-content", has_text=words)).first

    def run(self, words, typed=None):
        """Click the code cell that holds `words`, type over it if asked, and press Shift+Enter."""
        self.cell(words).locator(".cm-content").click()
        if typed:
            self.page.keyboard.press("ControlOrMeta+a")
            self.page.keyboard.insert_text(typed)
        self.page.keyboard.press("Shift+Enter")

    def theme(self, name):
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.wait_for_selector(f'body[data-jp-theme-name="JupyterLab {name}"]', state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")
