// The theme looks for this name. search/offline.js adds the index and the worker to it.
"use strict";

const __search = {
  /**
   * Keeps only the words, as the index does. The theme would take the punctuation in `--trace` or
   * `c->unsent` for operators, and find nothing.
   * @param {string} query
   */
  transform: (query) => query.replace(/[^\p{L}\p{N}_]+/gu, " ").trim(),
};
