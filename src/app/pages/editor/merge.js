// Makes a part of the page equal to its new rendering, and leaves in place what stays: focus, caret and scrolling.
import { isControl } from "./frame.js";

/**
 * @param {Element} old
 * @param {Element} fresh
 * @param {(control: Element) => boolean} isInUse Says whose content is the user's for now.
 * @returns {Element[]} What is new.
 */
export function merge(old, fresh, isInUse) {
  const wanted = isControl(fresh) ? contentOf(fresh) : null;
  mergeAttributes(old, fresh);
  const added = old.matches("textarea, [data-filled-by-script]") ? [] : mergeChildren(old, fresh, isInUse);
  // The draft drops a space at the end, but the user may be about to put a placeholder after it.
  if (wanted !== null && isControl(old) && !isInUse(old) && contentOf(old).trim() !== wanted.trim()) {
    if (old instanceof HTMLInputElement && old.type === "checkbox") old.checked = wanted !== "";
    else old.value = wanted;
  }
  return added;
}

/** @param {import("./frame.js").Control} control */
export function contentOf(control) {
  if (control instanceof HTMLInputElement && control.type === "checkbox") return control.checked ? "yes" : "";
  return control.value;
}

/**
 * @param {Element} old
 * @param {Element} fresh
 */
function mergeAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    // What the user has unfolded stays so.
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

/**
 * @param {Element} old
 * @param {Element} fresh
 * @param {(control: Element) => boolean} isInUse
 */
function mergeChildren(old, fresh, isInUse) {
  /** @type {Map<string, ChildNode[]>} */
  const unmatched = new Map();
  for (const child of old.childNodes) {
    const alike = unmatched.get(kindOf(child)) ?? [];
    alike.push(child);
    unmatched.set(kindOf(child), alike);
  }
  const pairs = [...fresh.childNodes].map((child) => ({ child, match: unmatched.get(kindOf(child))?.shift() }));
  for (const child of [...unmatched.values()].flat()) child.remove();

  /** @type {Element[]} */
  const added = [];
  let next = old.firstChild;
  for (const { child, match } of pairs) {
    // Moving an element would take the focus from it, so it is the text between elements that gives way.
    while (match instanceof Element && next instanceof Text) {
      const text = next;
      next = text.nextSibling;
      text.remove();
    }
    if (match === next) next = next.nextSibling;
    else old.insertBefore(match ?? child, next);
    if (match instanceof Element && child instanceof Element) added.push(...merge(match, child, isInUse));
    else if (match && match.nodeValue !== child.nodeValue) match.nodeValue = child.nodeValue;
    else if (!match && child instanceof Element) added.push(child);
  }
  return added;
}

/** @param {Node} node */
function kindOf(node) {
  return node instanceof Element ? `${node.nodeName} ${node.id || node.getAttribute("class")}` : node.nodeName;
}
