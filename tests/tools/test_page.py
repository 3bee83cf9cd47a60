"""The page of `inspect --as html`, in Chromium. SCREENSHOTS names a folder for pictures of it."""

import os
import shutil
import string
import subprocess
import tempfile
import unittest
from pathlib import Path

from playwright.sync_api import sync_playwright

SAYOOD = "a .2\nb .4\nc .2\nd .1\ne .1\n"


def zipf(count):
    return "".join(
        f"{name} {1000 // rank}\n" for rank, name in enumerate([*string.ascii_letters, *map(chr, range(0x100, 0x200))][:count], 1)
    )


class Browser(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        chromium = cls.enterClassContext(sync_playwright()).chromium
        cls.browser = chromium.launch(
            executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"), args=["--disable-background-networking"]
        )
        cls.addClassCleanup(cls.browser.close)

    def visit(self, path, fragment="", width=900, scheme="light"):
        """At the end of the test, the page must have raised no error and asked for nothing but itself."""
        page, events = self.browser.new_page(viewport={"width": width, "height": 800}, offline=True, color_scheme=scheme), []
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("console", lambda message: events.append(message.text))
        page.on("request", lambda request: request.url.startswith("blob:") or events.append(request.url.split("#")[0]))
        self.addCleanup(page.close)
        self.addCleanup(self.assertEqual, events, [path.as_uri()])
        page.goto(path.as_uri() + fragment)
        return page

    def assert_fits(self, page, width):
        self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), width)
        frame = page.locator("#forest").bounding_box()
        boxes = page.evaluate(
            "[...document.querySelectorAll('#forest g:not(.unmade) rect')].map(it => it.getBoundingClientRect().toJSON())"
        )
        for box in boxes:
            self.assertTrue(frame["x"] <= box["left"] and box["right"] <= frame["x"] + frame["width"], box)
            self.assertTrue(frame["y"] <= box["top"] and box["bottom"] <= frame["y"] + frame["height"], box)

    def shoot(self, page, name):
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{name}.png", full_page=True)


class Page(Browser):
    def open(self, text, *flags, **how):
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "page.html")
        path.write_bytes(
            subprocess.run(
                ["huffkit", "inspect", "--as=html", *flags], input=text.encode(), capture_output=True, check=True
            ).stdout
        )
        return self.visit(path, **how)

    def test_the_first_step_gives_nothing_away(self):
        page = self.open(SAYOOD, "--weights")
        self.assertNotRegex(page.inner_text("body"), r"\b10[01]\b")
        tops = {round(name.bounding_box()["y"]) for name in page.locator("#forest text[font-weight]").all()}
        self.assertEqual(len(tops), 1)
        page.click("#last")
        self.assertIn("d 100", page.inner_text("#codewords"))
        self.assertIn("redundancy 0.07807 bits", page.inner_text("#totals"))

    def test_buttons_and_keys_step_through_the_queue_and_the_forest(self):
        page = self.open(SAYOOD, "--weights")
        queue = lambda kind="": page.locator(f"#queue li{kind}").all_text_contents()
        shown = lambda: page.locator("#forest g[id^=n]:visible").count()
        self.assertEqual((queue(), shown()), (["d (0.1)", "e (0.1)", "a (0.2)", "c (0.2)", "b (0.4)"], 5))
        page.click("#next")
        self.assertEqual(
            (queue(".next"), queue(".tied"), shown()), (["a (0.2)", "c (0.2)"], ["a (0.2)", "c (0.2)", "#1 (0.2)"], 6)
        )
        page.keyboard.press("ArrowRight")
        self.assertEqual(queue(), ["#1 (0.2)", "b (0.4)", "#2 (0.4)"])
        self.shoot(page, "steps")
        for key in ["ArrowRight"] * 5:
            page.keyboard.press(key)
        self.assertEqual((queue(), shown()), (["#4 (1)"], 9))
        page.keyboard.press("ArrowLeft")
        self.assertEqual((queue(".tied"), page.inner_text("#progress")), ([], "3 of 4 merges"))

    def test_pointing_and_typing_light_the_path(self):
        page = self.open(SAYOOD, "--weights")
        lit = lambda: "".join(page.locator("#forest g[id^=e].lit text").all_text_contents())
        page.click("#last")
        page.hover("#codewords li >> nth=3")
        self.assertEqual(lit(), "100")
        page.hover("#forest g[id^=n]:has-text('b0.4')")
        self.assertEqual(lit(), "11")
        page.mouse.move(0, 0)
        for field, typed, output, said, path in [
            ("#message", "bad", "#encoded", "11 00 100 (7 bits)", "100"),
            ("#message", "bx", "#encoded", "11 (symbol 2 has no codeword)", "11"),
            ("#bits", "11 0010", "#decoded", "ba (inside a codeword)", "10"),
            ("#bits", "012", "#decoded", "c (no branch for 2)", "01"),
        ]:
            page.fill(field, typed)
            self.assertEqual((" ".join(page.text_content(output).split()), lit()), (said, path))

    def test_names_stay_text_and_every_kind_of_source_can_be_typed(self):
        names = ["</script>", "<!--", "<b>x</b>", "{data}"]
        page = self.open(" ".join(names), "--words")
        self.assertEqual(sorted(text.split()[0] for text in page.locator("#codewords li").all_text_contents()), sorted(names))
        words = page
        for page, message, ending in [
            (words, "</script> <!--", "(4 bits)"),
            (self.open("é"), "éé", "(4 bits)"),
            (self.open("abc", "--radix=3"), "cab", "(3 digits)"),
            (self.open("ab", "--extension=2"), "abba", "(4 bits)"),
            (self.open("aabc", "--max-length=2"), "a", "(1 bit)"),
        ]:
            page.fill("#message", message)
            self.assertTrue(page.text_content("#encoded").endswith(ending), page.text_content("#encoded"))

    def test_the_forest_fits_at_every_size_and_zooms_until_it_can_be_read(self):
        for count in [5, 27, 200]:
            for width in [360, 1200]:
                page = self.open(zipf(count), "--weights", width=width)
                self.assert_fits(page, width)
                self.shoot(page, f"inspect-{count}-{width}-first")
                page.click("#last")
                self.assert_fits(page, width)
                page.click("#full-size")
                page.keyboard.press("+")
                self.assertGreaterEqual(page.locator("#forest text:visible").first.bounding_box()["height"], 15)
