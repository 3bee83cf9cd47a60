"""The page of `make page`, in Chromium. SCREENSHOTS names a folder for pictures of it."""

import base64
import shutil
import subprocess
from pathlib import Path
from urllib.parse import quote

from test_page import Browser, zipf

ROOT = Path(__file__).resolve().parents[2]
PAGE = Path(shutil.which("huffkit")).parents[1] / "dist/huffkit.html"
ROWS = "".join(f"{chr(code)} {code % 7 + 1}\n" for code in range(0x100, 0x200))
SLOW = f"CountOptimalTrees 256\n{ROWS}" * 750


def settled(page):
    page.wait_for_selector("body[aria-busy=false]", state="attached")
    return page


def codewords(page):
    return " ".join(settled(page).locator("#rows td:last-child").all_text_contents())


class Web(Browser):
    def open(self, fragment="", **how):
        return settled(self.visit(PAGE, fragment, **how))

    def drop(self, page, content):
        page.evaluate(
            """bytes => new Promise(done => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), c => c.charCodeAt(0))], "x"));
            new MutationObserver(done).observe(document.body, {attributeFilter: ["aria-busy"]});
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        }).then(() => {})""",
            base64.b64encode(content).decode(),
        )
        return settled(page)

    def test_it_is_one_small_file_that_opens_with_a_worked_example(self):
        self.assertLessEqual(PAGE.stat().st_size, 1 << 20)
        page = self.open()
        self.assertEqual(codewords(page), "0 101 100 111 1101 1100")
        self.assertRegex(page.inner_text("#figures"), r"redundancy\s+0\.02012 bits[^$]*76 in all")
        self.assertEqual(
            page.evaluate("[...document.querySelectorAll('input, select, textarea')].filter(it => !it.labels.length).length"), 0
        )

    def test_every_golden_case_gives_the_binary_s_bytes(self):
        page, cases = self.open("#script="), sorted(ROOT.glob("cases/*/*.in"))
        self.assertGreater(len(cases), 100)
        for case in cases:
            done = subprocess.run(["huffkit"], input=case.read_bytes(), capture_output=True)
            self.drop(page, case.read_bytes())
            shown = [page.text_content(part).encode() for part in ["#answers", "#errors", "#fault"]]
            self.assertEqual(shown, [done.stdout, done.stderr, b""], case)

    def test_a_script_gets_pictures_and_an_output_its_verdict(self):
        page = self.open(
            "#script=" + quote("BuildTreeFromFrequencyTable 3 a 1 b 1 c 2\rDecodeMessage (x,y); 01") + "&ties=newest"
        )
        self.assertEqual((page.text_content("#answers"), page.locator("figure svg").count()), ("((a,b),c);\nxy\n", 2))
        self.assertEqual(page.locator("figure [id]").count(), 0)
        for output, verdict in [
            ("(c,(a,b));\nxy", "ok 2 answers"),
            ("((a,b),c);", "wrong answer line 1: BuildTreeFromFrequencyTable: optimal, with children swapped"),
        ]:
            page.fill("#output", output)
            self.assertIn(verdict, settled(page).text_content("#verdict"))

    def test_typing_updates_the_code_and_the_address_which_sets_the_same_exercise(self):
        page = self.open()
        page.fill("#table", "")
        page.type("#table", "x+ 1\né& 2\n% 4")
        page.check("#flip")
        page.fill("#encode", "x+ %")
        page.fill("#decode", "10 1")
        for view in [page, self.open("#" + settled(page).url.split("#")[1])]:
            self.assertEqual((codewords(view), view.text_content("#encoded")), ("0 11 10", "110"))
            self.assertIn("inside a codeword", view.text_content("#decoded"))
        with page.expect_download() as download:
            page.click("#save-svg")
        drawn = subprocess.run(
            ["huffkit", "inspect", "--weights", "--flip", "--as=svg"], input="x+ 1\né& 2\n% 4".encode(), capture_output=True
        ).stdout
        self.assertEqual(Path(download.value.path()).read_bytes(), drawn)

    def test_a_link_sets_the_options_and_own_codewords_are_judged(self):
        for link, part, said in [
            ("text=mississippi", "#figures", "21 (22 at the fixed length)"),
            ("text=mississippi&unknown=1", "#figures", "21 (22 at the fixed length)"),
            ("text=ab%0A", "#notes", "line break"),
            ("text=to%20be%20to&symbols=words", "#rows", "be"),
            ("text=abc&radix=3", "#figures", "digits"),
            ("text=abc&radix=99", "#fault", "radix"),
            ("text=abc&ties=other", "#fault", "oldest, newest"),
            ("table=a%201%0A%E9%202", "#fault", "at byte 4: not valid UTF-8"),
            ("table=L,F,G%0Aa,1,2%0Ab,2,5", "#fault", "--columns"),
            ("table=L,F,G%0Aa,1,2%0Ab,2,5&columns=L,G", "#notes", "weights from column 3 ('G')"),
            ("text=aabc&code=a%200%20b%2001%20c%2011", "#judged", "no: a (0) starts b (01)"),
            ("text=aaaabbcd&max-length=2&code=a:00%20b:01%20c:10%20d:11", "#judged", "optimal\tyes"),
            ("text=aaaabbcd&max-length=2&code=a:0%20b:10%20c:110%20d:111", "#judged", "over the length limit"),
        ]:
            self.assertIn(said, self.open("#" + link).inner_text(part), link)

    def test_the_keyboard_alone_steps_and_the_first_step_gives_nothing_away(self):
        page = self.open("#table=a:45%20b:13%20c:12%20d:16%20e:9%20f:5&step=0")
        self.assertNotIn("1101", page.inner_text("body"))
        for _ in range(20):
            if page.evaluate("document.activeElement.id") != "next":
                page.keyboard.press("Tab")
        for key in ["Enter", "ArrowRight", "ArrowRight", "ArrowLeft"]:
            page.keyboard.press(key)
        self.assertEqual(page.inner_text("#progress"), "2 of 5 merges")
        for _ in range(4):
            page.keyboard.press("Space")
        self.assertIn("1101", page.inner_text("body"))

    def test_long_work_can_be_stopped_and_each_limit_names_the_command(self):
        page = self.open("#script=Help")
        page.set_input_files("#file", {"name": "x", "mimeType": "text/plain", "buffer": SLOW.encode()})
        page.click("#stop")
        self.assertIn("Stopped", page.inner_text("#fault"))
        self.assertIn("limit of 1 MiB. Use `huffkit run", self.drop(page, b" " * (1 << 20) + b" ").inner_text("#fault"))
        self.assertIn("answers are over", self.drop(page, b"Help\n" * 2000).inner_text("#fault"))
        self.assertIn("10 more trees", self.drop(page, b"BuildCodebook (a,b);\n" * 60).inner_text("#pictures"))
        page.check("#as-table")
        self.assertIn("limit of 512. Use `huffkit inspect", self.drop(settled(page), b"1\n" * 513).inner_text("#fault"))

    def test_work_ends_at_the_time_limit_or_if_the_library_cannot_run(self):
        page = self.open("#script=Help")
        page.clock.install()
        page.set_input_files("#file", {"name": "x", "mimeType": "text/plain", "buffer": SLOW.encode()})
        page.wait_for_selector("body[aria-busy=true]", state="attached")
        page.clock.fast_forward(30_000)
        self.assertIn("limit of 30 seconds", settled(page).inner_text("#fault"))
        page.evaluate("() => { Worker.prototype.postMessage = function () { queueMicrotask(() => this.onerror()); }; }")
        self.assertIn("too old for the page", self.drop(page, b"Help").inner_text("#fault"))

    def test_a_long_input_is_answered_but_not_linked_or_shown(self):
        page = self.open("#script=Help")
        for spaces, is_shown in [(11_000, True), (1 << 16, False)]:
            self.drop(page, b"BuildFrequencyTable a" + b" " * spaces + b"a")
            self.assertEqual(page.text_content("#answers"), f"space {spaces}\na 2\n")
            self.assertEqual((page.url.partition("#")[2], page.is_visible("#no-link")), ("", True))
            self.assertEqual(bool(page.input_value("#script")), is_shown)

    def test_a_stranger_s_names_stay_text(self):
        names = ["</script>", "<b>x</b>", "<svg/onload=console.log(1)>", "&amp;", '"><i>']
        text = quote(" ".join(names))
        page = self.open(f"#text={text}&symbols=words&encode={quote('<i>')}&code={quote('<i>x</i>')}")
        self.assertEqual(sorted(page.locator("#rows th").all_text_contents()), sorted(names))
        self.assertLessEqual(set(names), set(page.locator("#forest text").all_text_contents()))
        script = self.open("#script=" + quote("BuildCodebook (<,&);\n<b>x</b>") + "&output=" + quote("<i>"))
        self.assertIn("<b>x</b>", script.inner_text("#errors"))
        self.assertEqual([view.locator("b, i, [onload]").count() for view in [page, script]], [0, 0])

    def test_every_size_fits_wide_narrow_and_dark(self):
        for count in [5, 27, 200]:
            for width, scheme in [(1200, "light"), (1200, "dark"), (360, "light")]:
                page = self.open("#table=" + quote(zipf(count)), width=width, scheme=scheme)
                self.assert_fits(page, width)
                paper = page.evaluate("getComputedStyle(document.body).backgroundColor")
                self.assertEqual(paper == "rgb(255, 255, 255)", scheme == "light")
                self.shoot(page, f"web-{count}-{width}-{scheme}")
        self.shoot(self.open("#script=" + quote((ROOT / "cases/commands/sample.in").read_text()), width=1200), "web-script")
        page = self.open(width=1100)
        page.click("#back")
        page.click("#last")
        page.mouse.move(0, 0)
        self.shoot(page, "page")
