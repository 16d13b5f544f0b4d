"""Compiles and runs every C and C++ example in the manual, and follows every link."""

import re
import tempfile
import unittest
from pathlib import Path

from support import LIBRARY, ROOT, need, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
COMPILERS = {"c": ["cc", "-std=c99", "-xc"], "cpp": ["c++", "-std=c++17", "-xc++"]}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


class Manual(unittest.TestCase):
    def test_every_example_works(self):
        need("cc", "c++")
        flags = ["-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}", "-pthread", "-", "-xnone"]
        link = [LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}", "-lm"]
        examples = [
            (page.name, *example)
            for page in PAGES
            for example in re.findall(r"```(c|cpp)\n(.*?)```", page.read_text(), re.DOTALL)
        ]
        self.assertTrue(examples)
        for page, language, code in examples:
            with self.subTest(page=page, code=code[-300:]), tempfile.TemporaryDirectory() as home:
                run(*COMPILERS[language], *flags, *link, cwd=home, stdin=code)
                run(Path(home, "a.out"), cwd=home)

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / path if path else page
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors(target))


if __name__ == "__main__":
    unittest.main()
