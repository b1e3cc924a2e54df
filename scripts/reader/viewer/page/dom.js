// The only ways in which the viewer touches the page. A string always goes in as text.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement & HTMLInputElement} */ (document.getElementById(id));
}

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {(className: string, ...children: (Node | string)[]) => HTMLElement} */
const box = (className, ...children) => element("div", className, ...children);

/** @type {(className: string, ...children: (Node | string)[]) => HTMLElement} */
const chip = (className, ...children) => element("span", `chip ${className}`, ...children);

/**
 * Makes one element like another, and keeps the children that are alike already, since laying them
 * out again is most of the cost of a step. What moves is replaced, so that it moves again.
 * @type {(old: Element, fresh: Element, moving: string) => void}
 */
function update(old, fresh, moving) {
  if (
    !old.cloneNode().isEqualNode(fresh.cloneNode()) ||
    old.children.length !== fresh.children.length
  )
    return old.replaceWith(fresh);
  [...fresh.children].forEach((child, i) => {
    const kept = old.children[i];
    if (!kept.isEqualNode(child) || child.querySelector(moving)) kept.replaceWith(child);
  });
}

/** @param {string} id */
function template(id) {
  return /** @type {HTMLTemplateElement} */ (document.getElementById(id)).content.cloneNode(true);
}

/**
 * The files that bundle.sh has put in the page.
 * @param {"source" | "recording"} kind
 * @returns {[name: string, text: string][]}
 */
function bundled(kind) {
  const { content } = /** @type {HTMLTemplateElement} */ (document.getElementById("bundle"));
  return [...content.querySelectorAll(`[data-${kind}]`)].map((file) => [
    file.getAttribute(`data-${kind}`) ?? "",
    file.textContent,
  ]);
}
