"""Type the tutorial at a real ``sage`` prompt, and into Jupyter."""

import re
import sys
from pathlib import Path

import pexpect
from jupyter_client.manager import start_new_kernel

TUTORIAL = Path(__file__).parent.parent / "doc" / "tutorial.rst"
EXAMPLES = re.findall(r"^    sage: (.*)\n((?:    (?!sage: ).+\n)*)", TUTORIAL.read_text(), re.M)
# JupyterLab shows only the first of these that it is sent.
PREFERRED = "text/html", "text/markdown", "text/latex", "image/svg+xml", "image/png", "text/plain"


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


def in_jupyter():
    manager, client = start_new_kernel(kernel_name="python3")
    shown = {}
    try:
        # The kernel "sagemath" of the wheels starts only if all of Sage is installed.
        client.execute_interactive("%load_ext sage.repl.ipython_extension", timeout=120)
        for command, expected in EXAMPLES:
            messages = []
            reply = client.execute_interactive(command, output_hook=messages.append, timeout=120)
            if (reply["content"]["status"] == "ok") == ("Traceback" in expected):
                sys.exit(f"In Jupyter, {command} gave:\n{reply['content']}")
            shown[command] = {kind for m in messages for kind in m["content"].get("data", ())}
    finally:
        manager.shutdown_kernel(now=True)
    for command, kind in (
        ("P[1,0] * P[1,0]", "text/latex"),
        ("walk", "image/"),
        ("terms.plot()", "image/"),
    ):
        if not (chosen := next(x for x in PREFERRED if x in shown[command])).startswith(kind):
            sys.exit(f"In JupyterLab, {command} shows as {chosen}, and not as {kind}")
    print("Jupyter shows polynomials as mathematics, and walks as pictures.")


if __name__ == "__main__":
    at_the_prompt()
    in_jupyter()
