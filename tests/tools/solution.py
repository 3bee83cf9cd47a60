#!/usr/bin/env python3
"""A right solution to the seven commands, written apart from huffkit, for the ICPC package."""
import heapq
import sys
from collections import Counter
from math import factorial
from typing import Dict, Iterator, List, Tuple

Rows = List[Tuple[str, int]]


def huffman(rows: Rows) -> Tuple[str, List[int]]:
    """The tree, and the weights in the order taken."""
    heap = [(weight, age, symbol) for age, (symbol, weight) in enumerate(sorted(rows))]
    heapq.heapify(heap)
    taken: List[int] = []
    for age in range(len(rows), 2 * len(rows) - 1):
        left, right = heapq.heappop(heap), heapq.heappop(heap)
        taken += [left[0], right[0]]
        heapq.heappush(heap, (left[0] + right[0], age, f"({left[2]},{right[2]})"))
    return heap[0][2], taken


def count_trees(rows: Rows) -> int:
    taken = huffman(rows)[1]
    pairs = Counter(left for left, right in zip(taken[::2], taken[1::2]) if left == right)
    count = 2 ** (len(rows) - 1)
    for weight, run in Counter(taken).items():
        count *= factorial(run) // 2 ** pairs[weight] // factorial(pairs[weight])
    return count % 1_000_000_007


def limited(rows: Rows, limit: int) -> str:
    leaves = [(weight, symbol) for symbol, weight in rows]
    items: List[Tuple[int, str]] = []
    for _ in range(limit):
        items = sorted(leaves + [(a[0] + b[0], a[1] + b[1]) for a, b in zip(items[::2], items[1::2])])
    lengths = Counter("".join(symbols for _, symbols in items[: 2 * len(rows) - 2]))
    level: List[str] = []
    for depth in range(limit, 0, -1):
        level += [symbol for symbol in lengths if lengths[symbol] == depth]
        level = [f"({left},{right})" for left, right in zip(level[::2], level[1::2])]
    return level[0]


def derive(code: Dict[str, str], prefix: str = "") -> str:
    return code.get(prefix) or f"({derive(code, prefix + '0')},{derive(code, prefix + '1')})"


def decode(tree: str, bits: str) -> str:
    code, path, message = {}, "", []
    for character in tree[:-1]:
        if character in "(,)":
            path = {"(": path + "0", ",": path[:-1] + "1", ")": path[:-1]}[character]
        else:
            code[path] = character
    for bit in bits:
        path += bit
        if path in code:
            message.append(code[path])
            path = ""
    return "".join(message)


def answer(command: str, words: Iterator[str]) -> str:
    if command == "BuildFrequencyTable":
        return "\n".join(f"{symbol} {count}" for symbol, count in sorted(Counter(next(words)).items()))
    if command == "DecodeMessage":
        return decode(next(words), next(words))
    count = int(next(words))
    limit = int(next(words)) if command == "GenerateLengthLimitedHuffman" else 0
    pairs = [(next(words), next(words)) for _ in range(count)]
    if command == "DeriveHuffmanTree":
        return derive({codeword: symbol for symbol, codeword in pairs}) + ";"
    rows = [(symbol, int(weight)) for symbol, weight in pairs]
    if command == "CountHuffmanTrees":
        return str(count_trees(rows))
    return (limited(rows, limit) if limit else huffman(rows)[0]) + ";"


def main() -> None:
    words = iter(sys.stdin.read().split())
    for command in iter(words.__next__, "Quit"):
        print(answer(command, words))


main()
