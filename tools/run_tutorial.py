"""
Type the tutorial at a real ``sage`` prompt, run it in JupyterLab, and look at the built manual.

The browser is the system's Chromium. Its screenshots are left in build/screenshots.
"""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pexpect
from make_notebook import EXAMPLE, TUTORIAL, code_cell, notebook
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parent.parent
SHOTS = ROOT / "build" / "screenshots"
EXAMPLES = EXAMPLE.findall(TUTORIAL)
# Further cells, each with a selector that its output must match.
ROWS = "mjx-mtable"
CELLS = {
    'P = MacdonaldPolynomials("B2").P(); P[1,0] * P[1,1]': ROWS,
    "(P[2,1] * P[1,1]).factored()": ROWS,
    'P[var("a"), var("b")] * P[1,0]': ROWS,
    'MacdonaldPolynomials(["D", var("n")]).P()[1,1] ^ 2': ROWS,
    'MacdonaldPolynomials("B2").difference_operator((1,0))': ROWS,
    "H.Y((1,0)) * H.X((0,1))": ROWS,
    "L(H.Y((1,0)))": "mjx-container",
    "K.P()[2] * K.P()[1]": ROWS,
    'AlcoveWalks("C2", [0,1,2,1,0,2], positive=True).plot_shadow()': "img",
    "from sage_alcove.arithmetic.progress import progress\n"
    'for x in progress(range(40), "steps"): sleep(0.1r)': None,
    "%display latex\nP[1,0] * P[1,1]": ROWS,
    "walks.first()": "img",
    "%display plain\nP[1,0]": ".jp-RenderedText",
    "MacdonaldPolynomials?": ":text('cartan_type, q=None')",
}
EXPECTED = CELLS | {"P[1,0] * P[1,0]": "mjx-container", "walk": "img", "terms.plot()": "img"}
REFUSED = 'MacdonaldPolynomials("E8").P()[1,1,1,1,1,1,1,1]^2'
# What is wrong with the output of one cell.
FAULTS = """(cell, raises) => {
    const faults = [], edge = cell.getBoundingClientRect().right;
    const all = selector => [...cell.querySelectorAll(`.jp-OutputArea ${selector}`)];
    if (all("mjx-merror, [data-mjx-error], [style*='color: red']").length
        || all(".jp-RenderedLatex").some(x => !x.querySelector("mjx-container")))
        faults.push("a formula does not render");
    if (all("mjx-math, img").some(x => x.getBoundingClientRect().right > edge)
        || all(".jp-OutputArea-output").some(x => x.scrollWidth > x.clientWidth + 1))
        faults.push("the output is wider than its cell");
    if (all("[data-mime-type='application/vnd.jupyter.stderr']").length != raises)
        faults.push(raises ? "there is no error" : "there is text on stderr");
    return faults;
}"""
TOO_WIDE = """() => [...document.querySelectorAll("article pre, article .table-wrapper")]
    .filter(x => x.scrollWidth > x.clientWidth + 1).map(x => x.innerText.slice(0, 60))"""


def squeezed(text):
    return "".join(text.split())


def at_the_prompt():
    sage = pexpect.spawn(
        "sage -q --simple-prompt --colors=nocolor",
        encoding="utf-8",
        timeout=120,
        dimensions=(50, 400),
    )
    sage.expect(r"(sage|In \[\d+\]): ")
    for command, expected in EXAMPLES:
        if ".plot(" in command:  # this would open a viewer
            continue
        sage.sendline(command)
        sage.expect(r"\n(sage|In \[\d+\]): ")
        last = (
            expected.strip().splitlines()[-1].split("Error:")[-1]
            if "Traceback" in expected
            else expected
        )
        if squeezed(last) not in squeezed(sage.before) or ("Traceback" in sage.before) != (
            "Traceback" in expected
        ):
            sys.exit(f"At the prompt, {command} gave:\n{sage.before}")
    sage.close()
    print(f"The prompt ran {len(EXAMPLES)} examples.")


@contextmanager
def jupyter_lab(book):
    """Start a server of our own, and yield the address of the notebook."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port, token = probe.getsockname()[1], secrets.token_hex()
    with TemporaryDirectory() as folder:
        nbformat.write(book, Path(folder, "tutorial.ipynb"))
        settings = Path(folder, "settings", "@jupyterlab", "notebook-extension")
        settings.mkdir(parents=True)
        (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
        notices = settings.with_name("apputils-extension")
        notices.mkdir()
        (notices / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
        options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", "--allow-root"]
        options += ["--expose-app-in-browser", "--LabApp.news_url=None", "--log-level=ERROR"]
        own = {"JUPYTER_TOKEN": token, "JUPYTERLAB_WORKSPACES_DIR": folder}
        own["JUPYTERLAB_SETTINGS_DIR"] = str(Path(folder, "settings"))
        server = subprocess.Popen(["jupyter", "lab", *options], cwd=folder, env=os.environ | own)
        try:
            for _ in range(300):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}/lab/tree/tutorial.ipynb?token={token}"
        finally:
            server.terminate()
            server.wait()


def in_jupyter(page):
    book = notebook()
    book.cells += [*map(code_cell, CELLS), code_cell(REFUSED, True)]
    code = [cell for cell in book.cells if cell.cell_type == "code"]
    fails = [bool(cell.metadata.tags) for cell in code]
    for cell in code:  # an unexpected error must not stop the cells after it
        cell.metadata.tags = ["raises-exception"]
    with jupyter_lab(book) as address:
        page.goto(address)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        cells = page.locator(".jp-CodeCell")
        bar, last = page.locator("progress"), cells.last.locator(".jp-OutputArea-output")
        bar.or_(last).first.wait_for(state="attached")
        if last.count():
            yield "In JupyterLab, no progress bar appeared."
        last.wait_for(state="attached")
        for k, (cell, raises) in enumerate(zip(code, fails)):
            shown = cells.nth(k)
            output = shown.locator(".jp-OutputArea")
            if cell.source in CELLS or output.locator(".jp-RenderedLatex, img").count():
                shown.scroll_into_view_if_needed()
                page.wait_for_timeout(300)
                page.screenshot(path=SHOTS / f"cell-{k}.png")
            faults = shown.evaluate(FAULTS, raises)
            if (wanted := EXPECTED.get(cell.source)) and not output.locator(wanted).count():
                faults.append(f"the output has no {wanted}")
            if "progress" in cell.source and output.locator(".jp-OutputArea-child").is_visible():
                faults.append("the bar has left something")
            if cell.source == REFUSED and output.inner_text().count("\n") > 5:
                faults.append("the refusal has a long traceback")
            yield from (f"In JupyterLab, after {cell.source}: {fault}." for fault in faults)
    print(f"JupyterLab ran {len(code)} cells.")


def in_the_manual(page):
    paths = sorted(ROOT.glob("doc/_build/html/**/*.html"))
    for path in paths:
        page.goto(path.as_uri())
        page.screenshot(path=SHOTS / f"{path.parent.name}-{path.stem}.png", full_page=True)
        yield from (f"In {path.name}, this is cut off: {x!r}" for x in page.evaluate(TOO_WIDE))
    print(f"The browser showed {len(paths)} pages of the manual.")


def main():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        sys.exit("this check needs Chromium, which Debian has as the package chromium")
    at_the_prompt()
    SHOTS.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(120_000)
        sys.exit("\n".join([*in_jupyter(page), *in_the_manual(page)]) or None)


if __name__ == "__main__":
    main()
