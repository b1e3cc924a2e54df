// The theme looks for `__search`. The scripts that offline_search.py writes fill it in.
"use strict";

/** @type {(index: object) => void} */
let provideSearchIndex;
let isSearchReady = false;

const __search = {
  index: new Promise((resolve) => (provideSearchIndex = resolve)),

  /** @type {Map<string, string>} From "backpressure" to the two words that the index has. */
  hyphenated: new Map(),

  /**
   * Keeps only the words, as the index does. The theme would take the punctuation in `--trace` or
   * `c->unsent` for operators, and find nothing.
   * @param {string} query
   */
  transform(query) {
    const words = isSearchReady ? (query.match(/[\p{L}\p{N}_]+/gu) ?? []) : [];
    return words.map((word) => __search.hyphenated.get(word.toLowerCase()) ?? word).join(" ");
  },
};

// While its worker starts, the theme keeps only the newest message for it, so an early query would
// take the place of the index. Queries therefore wait until "Initializing search" has gone.
new MutationObserver((_, observer) => {
  observer.disconnect();
  isSearchReady = true;
  document.querySelector(".md-search__input")?.dispatchEvent(new Event("keyup"));
}).observe(/** @type {Element} */ (document.querySelector(".md-search-result__meta")), {
  childList: true,
});
