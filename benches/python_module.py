"""The installed module beside ZipNN's core, on the three files of weights. It needs benches/requirements.txt."""

import functools
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import huffkit
from number_peers import prepare, release, samples

ROUNDS = 11
# A process of its own prints how far one call, with its input, raises the peak, over the input plus the output.
PEAK = """
import huffkit, re, sys
peak = lambda: 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
before, data = peak(), open(sys.argv[2], "rb").read()
size = len(getattr(huffkit, sys.argv[1])(data, threads=int(sys.argv[3])))
print((peak() - before) / (len(data) + size))
"""


def seconds(call: Callable[[], bytes]) -> float:
    start = time.perf_counter()
    result = call()
    elapsed = time.perf_counter() - start
    release(result)
    return elapsed


def peak(job: str, data: bytes, threads: int) -> float:
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        return float(subprocess.check_output([sys.executable, "-c", PEAK, job, file.name, str(threads)]))


def main() -> None:
    print("| data | job | threads | times ZipNN | peak / (input + output) |\n" + "| --- " * 5 + "|")
    for kind, plain in samples().items():
        theirs = bytes(prepare("zipnn", "compress", kind, plain, b"")())
        ours = huffkit.compress(plain)
        assert huffkit.decompress(ours) == plain
        for job, data in (("compress", plain), ("decompress", ours)):
            for threads in (1, 2):
                own = functools.partial(getattr(huffkit, job), data, threads=threads)
                ratios = [seconds(prepare("zipnn", job, kind, plain, theirs, threads)) / seconds(own) for _ in range(ROUNDS)]
                print(f"| {kind} | {job} | {threads} | {statistics.median(ratios):.2f} | {peak(job, data, threads):.2f} |")


if __name__ == "__main__":
    main()
