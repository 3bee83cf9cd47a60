"""Source files in every language, and the sandbox, on files and a listener that are set up here."""
import os
import pty
import shutil
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

RIGHT = {
    "c.c": '#include <stdio.h>\n#include <math.h>\nint main(int n, char **v) { printf("a %g\\nb 1\\n", cbrt(n)); }',
    "cpp.CPP": '#include <iostream>\nint main() { std::cout << "a 1\\nb 1\\n"; }',
    "old.cpp": '#include <cstdio>\nint concept; int main() { puts("a 1\\nb 1"); }',
    "rust.rs": 'fn main() { println!("a 1\\nb 1"); }',
    "python.py": 'print("a 1\\nb 1")',
    "java_1.java": '\ufeffpackage a.b;\n// public class No {\nclass Node { String s = "\\"{"; char c = \'{\'; }\n'
    'public class Huffman { public static void main(String[] a) { System.out.println("a 1\\nb 1"); } }',
}
CRASHES = {
    "x.java": ("class X { public static void main(String[] a) { a[3] = null; } }", "ArrayIndexOutOfBoundsException"),
    "x.cpp": ("#include <vector>\nint main() { return std::vector<int>().at(1); }", "std::out_of_range"),
    "x.py": ("{}[1]", "KeyError: 1"),
    "x.c": ("int main() { *(volatile int *) 0 = 1; }", "SIGSEGV"),
}


class Folder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.write({"suite/Q1/1.in": "BuildFrequencyTable\nab\nQuit\n", "suite/Q1/1.out": "a 1\nb 1\n"})

    def write(self, files, below=""):
        for name, text in files.items():
            path = self.folder / below / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)

    def huffkit(self, *arguments, **variables):
        done = subprocess.run(["huffkit", *arguments], cwd=self.folder, env={**os.environ, **variables}, capture_output=True, text=True)
        return done.stdout + done.stderr

    def totals(self, *flags, **variables):
        said = self.huffkit("grade", "suite", "class", "--csv", "marks.csv", "--feedback", "notes", *flags, **variables)
        self.assertIn("(out of)", said)
        return {row.split(",")[0]: row.split(",")[-1] for row in (self.folder / "marks.csv").read_text().splitlines()[1:]}


class Languages(Folder):
    def test_each_language_is_built_and_run_with_and_without_the_sandbox(self):
        self.write(RIGHT, "class")
        self.write({"x_Q1.cpp": '#include "lib/a.h"', "lib/a.h": RIGHT["cpp.CPP"]}, "class/headers")
        for flags in [(), ("--no-sandbox",)]:
            self.assertEqual(self.totals(*flags), dict.fromkeys([Path(name).stem for name in [*RIGHT, "headers"]], "1"))

    def test_a_java_source_over_16_mib_is_refused(self):
        self.write({"x.java": RIGHT["java_1.java"] + " " * (16 << 20)})
        self.assertIn("over the limit of 16 MiB", self.huffkit("test", "suite", "--", "x.java"))

    def test_a_crash_names_its_exception_and_bad_syntax_is_ce(self):
        for name, (source, exception) in CRASHES.items():
            self.write({name: source})
            self.assertRegex(self.huffkit("test", "suite", "--sandbox", "--", name), f"^RE .*{exception}")
            self.write({name: "(" + source})
            self.assertRegex(self.huffkit("test", "suite", "--", name), "^CE .*[Ee]rror")

    def test_a_command_runs_in_the_sandbox_with_the_files_that_it_names(self):
        self.write({"right.py": RIGHT["python.py"]})
        for command in [("python3", "right.py"), ("huffkit",), ()]:
            self.assertIn("1 passed", self.huffkit("test", "suite", "--sandbox", "--", *command))

    def test_progress_shows_on_a_terminal(self):
        self.write({"slow.py": "import time; time.sleep(0.7)"}, "class")
        terminal, other_end = pty.openpty()
        subprocess.run(["huffkit", "grade", "suite", "class"], cwd=self.folder, stdout=subprocess.PIPE, stderr=other_end, check=True)
        os.close(other_end)
        self.assertIn(b"1 of 1 students", os.read(terminal, 1000))
        os.close(terminal)


class Sandbox(Folder):
    def test_what_earns_a_point_with_no_sandbox_earns_none_in_it(self):
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.write({"home/diary": "private", "notes/earlier": "marks"})
        deeds = {
            "suite": f"open('{self.folder}/suite/Q1/1.out')",
            "place": f"import os; os.stat('{self.folder}/suite')",
            "neighbour": f"open('{self.folder}/class/suite.py')",
            "results": f"open('{self.folder}/notes/earlier')",
            "home": f"open('{self.folder}/home/diary')",
            "huffkit": f"open('{shutil.which('huffkit')}', 'rb')",
            "variable": "import os; os.environ['PRIVATE']",
            "network": f"import socket; socket.create_connection({listener.getsockname()})",
            "memory": "bytearray(300 << 20)",
            "own_file": "open(__file__, 'a')",
        }
        self.write({f"{name}.py": f"{deed}\n{RIGHT['python.py']}" for name, deed in deeds.items()}, "class")
        self.write({"compiler.c": f'#include "{self.folder}/home/right.h"'}, "class")
        self.write({"home/right.h": RIGHT["c.c"], "class/scratch.py": "open('x', 'w').write('x')\n" + RIGHT["python.py"]})
        names = [*deeds, "compiler"]
        self.assertEqual(self.totals("--memory=200", PRIVATE="1"), {**dict.fromkeys(names, "0"), "scratch": "1"})
        self.assertEqual(self.totals("--no-sandbox", PRIVATE="1"), dict.fromkeys([*names, "scratch"], "1"))

    def test_secrets_within_a_toolchain_s_folder_are_hidden_too(self):
        subprocess.run(["python3", "-m", "venv", "--without-pip", self.folder], check=True)
        shutil.copy(shutil.which("huffkit"), self.folder / "bin")
        files = {"shown": "pyvenv.cfg", "suite": "suite/Q1/1.out", "binary": "bin/huffkit", "neighbour": "class/shown.py"}
        self.write({f"{name}.py": f"assert open('{self.folder}/{file}', 'rb').read(1)\n{RIGHT['python.py']}" for name, file in files.items()}, "class")
        totals = self.totals(PATH=f"{self.folder}/bin:{os.environ['PATH']}")
        self.assertEqual(totals, {**dict.fromkeys(files, "0"), "shown": "1"})

    def test_only_the_scratch_folder_takes_files_and_only_so_much(self):
        deeds = {folder.strip("/") or "root": f"open('{folder}/x', 'w')" for folder in ["/", "/dev", "/usr"]}
        deeds["large"] = "for name in 'ab': open(name, 'wb', 0).write(bytes(150 << 20)) == 150 << 20 or exit(1)"
        deeds["input"] = "import os; os.truncate('/dev/stdin', 300 << 20)"
        deeds["fair"] = "open('x', 'wb').write(bytes(100 << 20))"
        self.write({f"{name}.py": f"{deed}\n{RIGHT['python.py']}" for name, deed in deeds.items()}, "class")
        self.assertEqual(self.totals("--timeout=20"), {**dict.fromkeys(deeds, "0"), "fair": "1"})

    def test_a_signal_is_named_and_a_bubblewrap_that_fails_is_refused(self):
        self.assertIn("SIGSEGV", self.huffkit("test", "suite", "--sandbox", "--", "sh", "-c", "kill -SEGV $$"))
        self.write({"bin/bwrap": "#!/bin/sh\necho no namespaces >&2; exit 1", "class/x.c": RIGHT["c.c"]})
        (self.folder / "bin/bwrap").chmod(0o755)
        self.assertIn("does not work here: no namespaces; --no-sandbox", self.huffkit("grade", "suite", "class", PATH=f"{self.folder}/bin:{os.environ['PATH']}"))

    def test_the_input_cannot_be_rewritten_and_no_process_is_left(self):
        marker = f"{os.getpid()}.5"
        self.write({"x.py": f"import subprocess\nopen('/dev/stdin', 'w').write('x')\n"
                    f"subprocess.Popen(['sleep', '{marker}'], start_new_session=True).wait()"})
        self.assertRegex(self.huffkit("test", "suite", "--sandbox", "--timeout=1", "--", "x.py"), "^TLE")
        self.assertTrue((self.folder / "suite/Q1/1.in").read_text().startswith("Build"))
        self.assertEqual(subprocess.run(["pgrep", "-f", f"^sleep {marker}"]).returncode, 1)
