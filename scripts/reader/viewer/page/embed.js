// The compact form, for an iframe in a chapter.

/** @param {string} recording */
function embed(recording) {
  document.documentElement.classList.add("embedded");
  byId("source").removeAttribute("open");
  byId("full-size").hidden = false;
  byId("full-size").setAttribute("href", `?recording=${encodeURIComponent(recording)}`);

  // Pages opened from disk have no origin to name, and no message is a secret.
  let posted = 0;
  new ResizeObserver(() => {
    const viewerHeight = Math.ceil(document.body.getBoundingClientRect().height);
    if (viewerHeight !== posted) parent.postMessage({ viewerHeight }, "*");
    posted = viewerHeight;
  }).observe(document.body);

  addEventListener("message", ({ source, data }) => {
    if (source === parent && ["light", "dark"].includes(data?.theme))
      document.documentElement.style.colorScheme = data.theme;
    if (source === parent && data?.key)
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key: data.key, bubbles: true }));
  });
}
