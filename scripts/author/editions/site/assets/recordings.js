// Keeps each embedded viewer as tall as its content and as dark as the page, and passes it keys.
"use strict";

const viewers = /** @type {HTMLIFrameElement[]} */ ([
  ...document.querySelectorAll(".recording iframe"),
]);

/** @param {HTMLIFrameElement} viewer */
function sendTheme(viewer) {
  const theme = document.body.dataset.mdColorScheme === "slate" ? "dark" : "light";
  // A page opened from disk has no origin to name.
  viewer.contentWindow?.postMessage({ theme }, "*");
}

addEventListener("message", (event) => {
  const viewer = viewers.find((each) => each.contentWindow === event.source);
  if (viewer && Number.isFinite(event.data?.viewerHeight)) {
    viewer.style.height = `${Math.ceil(event.data.viewerHeight)}px`;
  }
});

for (const viewer of viewers) {
  // It may have loaded before this script, or not yet.
  sendTheme(viewer);
  viewer.addEventListener("load", () => sendTheme(viewer));
}

new MutationObserver(() => viewers.forEach(sendTheme)).observe(document.body, {
  attributeFilter: ["data-md-color-scheme"],
});

// To a viewer, N and P mean the next and the previous note. To the theme they would mean chapters.
document.addEventListener("keydown", (event) => {
  const isTaken = event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey;
  if (!["n", "p"].includes(event.key) || isTaken || viewers.length === 0) return;
  event.stopPropagation();
  const inSight = viewers.find((viewer) => {
    const { top, bottom } = viewer.getBoundingClientRect();
    return top < innerHeight && bottom > 0;
  });
  inSight?.contentWindow?.postMessage({ key: event.key }, "*");
});
