// Reads a Markdown guide from top to bottom, so that a story takes its steps and figures from there.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const BOLD = /\*\*([^*]+)\*\*/;

export class Reader {
  /** What has not been read yet. */
  #rest;

  /** @param {string} file */
  constructor(file) {
    this.#rest = readFileSync(file, "utf8");
  }

  /**
   * The next thing to click or fill in.
   * @param {string} [expected]
   */
  bold(expected) {
    const found = this.#next(BOLD);
    assert.equal(found, expected ?? found, "the guide has another step here");
    return found;
  }

  /** The next thing to type, or figure to see. */
  code() {
    return this.#next(/`([^`]+)`/);
  }

  /** The next words that the screen shows. */
  quotation() {
    return this.#next(/„([^“]+)“/);
  }

  /** The cells of the next table, with its headings. */
  table() {
    const [headings, , ...rows] = this.#next(/((?:^ *\|.*\r?\n)+)/m).trim().split("\n");
    return [headings, ...rows].map((line) => line.split("|").slice(1, -1).map((cell) => cell.trim()));
  }

  /** @param {string} expected */
  picture(expected) {
    assert.equal(this.#next(/!\[[^\]]+\]\(([^)]+)\)/), expected);
  }

  assertAllDone() {
    assert.doesNotMatch(this.#rest, BOLD);
  }

  /** @param {RegExp} pattern */
  #next(pattern) {
    const found = pattern.exec(this.#rest);
    assert.ok(found, `the guide has no further ${pattern}`);
    assert.doesNotMatch(this.#rest.slice(0, found.index), BOLD, "a step of the guide was left out");
    this.#rest = this.#rest.slice(found.index + found[0].length);
    return found[1];
  }
}
