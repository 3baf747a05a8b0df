// What comes along with pasted text: prompts, markup and brackets, and how its items are parted.
// The rules are those of catalog/text/pasting.py and wrappers.py.

const LATEX_SPACING =
  /\\(?:[,;:! ]|q?quad|left|right|bigg?[lr]?|thinspace|hspace\{[^{}]*\}|[()[\]])|[$~]|\{ \}/g;
const LATEX_BRACKETS = [
  ["\\{", "{"], ["\\}", "}"], ["\\lbrack", "["], ["\\rbrack", "]"], ["{[}", "["], ["{]}", "]"],
];
const OUTER_QUOTES = /^['"`‘’“”\s]+|['"`‘’“”\s]+$/g;
const CLOSERS = { "[": "]", "(": ")", "{": "}", "⟨": "⟩", "<": ">", "|": "|" };
const CONSTRUCTOR = new RegExp(
  "^(?:(?:np\\.|numpy\\.)?(array|form|class|tableau|ribbon|list|tuple|vector|permutation" +
  "|composition|partition|skewtableau|word) ?(?=[({])|word: |\\\\text(?:tt)?(?=\\{))");
// Macaulay2 and IPython label an answer; Macaulay2 names its type on a line below.
const ANSWER_LABEL = /^ *(?:o\d+ = |out ?\[\d+\]:)/;
const NO_ANSWER = /^ *(?:[io]\d+ :|sage:|>>>|in ?\[\d+\]:|tableau, with its row and column)/;

// The lines that hold something, in plain lower case, with each character in its column.
function linesOf(text) {
  return text
    .replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, "^{$&}")
    .replace(/\p{Cf}/gu, "")
    .normalize("NFKC")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .toLowerCase()
    .split(/[\n\r\v\f\x85\u2028\u2029]/)
    .filter((line) => !NO_ANSWER.test(line))
    .map((line) => line.replace(ANSWER_LABEL, (label) => " ".repeat(label.length)).trimEnd())
    .filter((line) => line);
}

// Plain text, in which each run of white space is one line break, tab or space.
function tidy(original) {
  let text = linesOf(original).join("\n").replaceAll("\\\\", "\n").replace(LATEX_SPACING, " ");
  for (const [spelled, bracket] of LATEX_BRACKETS) text = text.replaceAll(spelled, bracket);
  return text
    .replace(/np\.(?:u?int|float)\d+\(([^()]*)\)/g, "$1")
    .replace(/\s+/g, (run) => ["\n", "\t"].find((space) => run.includes(space)) ?? " ")
    .replace(OUTER_QUOTES, "");
}

// Drop enclosing brackets, and the punctuation of the sentence that the text came from.
function unwrap(text) {
  for (;;) {
    // An ellipsis stays, since it stands for what is missing.
    if (!text.trimEnd().endsWith("..")) text = text.replace(/[.,;\s]+$/, "");
    text = text.replace(OUTER_QUOTES, "").replace(CONSTRUCTOR, "");
    const opener = text[0], closer = text.at(-1), inner = text.slice(1, -1);
    if (text.length < 2 || CLOSERS[opener] !== closer) return text;
    if (opener !== "|" && inner.indexOf(closer) < inner.indexOf(opener)) return text; // [1 2] [3]
    text = inner;
  }
}

// The items of unwrapped text, and the separators between them. An item is "" where two marks meet.
function splitItems(text) {
  const pieces = text ? text.split(/(\s?[,;&|]\s?|\s)/) : [];
  const marks = pieces.filter((_, i) => i % 2).map((mark) => mark.trim() || mark);
  return { items: pieces.filter((_, i) => i % 2 === 0), marks, separators: new Set(marks) };
}
