// The scripts of this folder are a second parser, beside the one in catalog/text. It is frozen
// at the spellings of release 1.1.0: a new spelling goes into Python alone.
//
// Our own spellings, and the pieces of messages.

const brackets = (entries) => `[${entries.join(" ")}]`;
const parens = (entries) => `(${entries.join(" ")})`;
// The stored code has one character an entry. An entry past z needs commas.
const codeOf = (entries) =>
  Math.max(...entries) < 36 ? entries.map((entry) => entry.toString(36)).join("") : entries.join();
// The class with a bar between equal entries: |2 1|1 0|.
const rowBlockOf = (rows) =>
  rows.map((row, box) => (rows[box - 1] > row ? " " : "|") + row).join("") + "|";
// The rows of a tableau, each after as many dots as `starts` gives it: . 1 2 / 3 4.
const slashed = (rows, starts = []) =>
  rows.map((row, i) => ". ".repeat(starts[i] ?? 0) + row.join(" ")).join(" / ");

const grouped = (count) => count.toLocaleString("en-US");
const plural = (count, one, more = `${one}s`) => `${grouped(count)} ${Number(count) === 1 ? one : more}`;
const quoted = (text) => `“${text.length > 60 ? `${text.slice(0, 57)}…` : text}”`;

// Why a text or a link is not taken. `instead`, if given, is a text to search for in its place.
class Refusal extends Error {
  constructor(message, instead = null) {
    super(message);
    this.instead = instead;
  }
}
