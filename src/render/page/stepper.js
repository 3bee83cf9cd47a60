// @ts-check
"use strict";

/** @typedef {{name: string, order: number, typed: string, codeword: string}} Leaf */
/** @typedef {{mention: string, parent: ?number, digit: ?string, children: number[], merge: number, leaf: ?Leaf}} TreeNode */
/** @typedef {{queue: number[], next: number[], tied: number[], text: ?string}} Step */

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);
/** @type {{nodes: TreeNode[], steps: Step[], totals: string[], isOfBytes: boolean, unit: string}} */
const { nodes, steps, totals, isOfBytes, unit } = JSON.parse(byId("data").textContent);
const leaves = nodes.flatMap(({ leaf }, index) => (leaf ? [{ ...leaf, index }] : []));
const longestFirst = [...leaves].sort((a, b) => b.typed.length - a.typed.length);
const lastStep = steps.length - 1;
let step = 0;

/** @type {(index: number, text: string) => HTMLElement} */
function chip(index, text) {
  const item = document.createElement("li");
  item.textContent = text;
  item.dataset.node = String(index);
  item.classList.toggle("leaf", nodes[index].leaf !== null);
  lightOnPointing(item, index);
  return item;
}

/** @type {(element: Element, index: number) => void} */
function lightOnPointing(element, index) {
  for (const event of ["mouseenter", "focus"]) element.addEventListener(event, () => light(index));
  for (const event of ["mouseleave", "blur"]) element.addEventListener(event, () => light(null));
}

/** Lights the path from the root to a node, and nothing else. @type {(end: ?number) => void} */
function light(end) {
  document.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  document.querySelectorAll(`[data-node="${end}"]`).forEach((item) => item.classList.add("lit"));
  for (let index = end; index !== null; index = nodes[index].parent) {
    byId(`n${index}`).classList.add("lit");
    byId(`e${index}`)?.classList.add("lit");
  }
}

/** Scrolls a node to the middle of the picture, and leaves the page alone. @type {(index: number) => void} */
function reveal(index) {
  const [box, frame] = [byId(`n${index}`), byId("forest")].map((element) => element.getBoundingClientRect());
  const [across, down] = [box.x + box.width / 2 - frame.x, box.y + box.height / 2 - frame.y];
  byId("forest").scrollBy(across - frame.width / 2, down - frame.height / 2);
}

/** @type {(wanted: number) => void} */
function showStep(wanted) {
  step = Math.max(0, Math.min(lastStep, wanted));
  const { queue, next, tied, text } = steps[step];
  /** @type {(element: Element, index: number) => Element} */
  const mark = (element, index) => {
    element.classList.toggle("next", next.includes(index));
    element.classList.toggle("tied", tied.includes(index));
    return element;
  };
  nodes.forEach(({ merge, parent }, index) => {
    mark(byId(`n${index}`), index).classList.toggle("unmade", merge > step);
    if (parent !== null) byId(`e${index}`).classList.toggle("unmade", nodes[parent].merge > step);
  });
  byId("queue").replaceChildren(...queue.map((index) => mark(chip(index, nodes[index].mention), index)));
  byId("progress").textContent = `${step} of ${lastStep} merges`;
  byId("merge").textContent = text ? `Next: ${text}` : "One tree is left: the code is complete.";
  byId("first").disabled = byId("back").disabled = step === 0;
  byId("last").disabled = byId("next").disabled = step === lastStep;
  reveal(next[0] ?? 0);
}

/** @type {(output: string, text: string, end: ?number) => void} */
function showTrial(output, text, end) {
  showStep(lastStep);
  byId(output).textContent = text;
  light(end);
  if (end !== null) reveal(end);
}

/** @type {() => void} */
function encode() {
  /** @type {string} */
  let rest = byId("message").value;
  if (isOfBytes) rest = Array.from(new TextEncoder().encode(rest), (byte) => String.fromCharCode(byte)).join("");
  const found = [];
  while (rest) {
    const leaf = longestFirst.find(({ typed }) => rest.startsWith(typed));
    if (!leaf && !rest.startsWith(" ")) break;
    if (leaf) found.push(leaf);
    rest = rest.slice(leaf?.typed.length ?? 1);
  }
  const codewords = found.map(({ codeword }) => codeword);
  const count = codewords.join("").length;
  const ending = rest ? `symbol ${found.length + 1} has no codeword` : `${count} ${unit}${count === 1 ? "" : "s"}`;
  showTrial("encoded", `${codewords.join(" ")}  (${ending})`.trim(), found.at(-1)?.index ?? null);
}

/** @type {() => void} */
function decode() {
  const found = [];
  let at = 0;
  let ending = "";
  for (const digit of byId("bits").value.replace(/\s/g, "")) {
    const child = nodes[nodes[at].leaf ? 0 : at].children.find((index) => nodes[index].digit === digit);
    if (child === undefined) {
      ending = `  (no branch for ${digit})`;
      break;
    }
    at = child;
    const { leaf } = nodes[at];
    if (leaf) found.push(leaf.name);
    ending = leaf ? "" : "  (inside a codeword)";
  }
  const gap = leaves.every(({ name }) => [...name].length === 1) ? "" : " ";
  showTrial("decoded", (found.join(gap) + ending).trim(), at);
}

/** @type {Record<string, () => number>} */
const moves = { first: () => 0, back: () => step - 1, next: () => step + 1, last: () => lastStep };
for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", () => showStep(move()));
document.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: moves.back, ArrowRight: moves.next }[event.key];
  const isTyping = event.target === byId("message") || event.target === byId("bits");
  if (!move || isTyping || event.altKey || event.metaKey) return;
  event.preventDefault();
  showStep(move());
});
byId("message").addEventListener("input", encode);
byId("bits").addEventListener("input", decode);
byId("fit").addEventListener("change", () => byId("forest").classList.toggle("fit", byId("fit").checked));

for (const { index, name, codeword } of [...leaves].sort((a, b) => a.order - b.order)) {
  const item = byId("codewords").appendChild(chip(index, `${name} ${codeword}`));
  item.tabIndex = 0;
  for (const event of ["mouseenter", "focus"]) item.addEventListener(event, () => reveal(index));
  lightOnPointing(byId(`n${index}`), index);
}
byId("totals").textContent = totals.join(" · ");
byId("bits-label").textContent = `Type ${unit}s`;
byId("stepper").hidden = lastStep === 0;
showStep(0);
