// @ts-check
"use strict";

/** The least scale at which labels can be read, and the least at which they are drawn. */
const [READABLE, DISCERNIBLE] = [0.5, 0.2];

/** Holds a picture, and pans and zooms it. */
class Stage {
  /** The point of the picture that lies at the top left, and the pixels for one of its units. */
  view = { x: 0, y: 0, scale: 1 };
  bounds = new DOMRect();
  /** Whether the user has left the view as it was fitted. */
  isFitted = true;

  /**
   * @param {HTMLElement} host
   * @param {(target: Element) => void} onClick
   */
  constructor(host, onClick) {
    this.host = host;
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.apply())).observe(host);
    host.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    host.addEventListener("pointerdown", (down) => {
      if (down.button === 0) this.drag(down, onClick);
    });
  }

  get svg() {
    return this.host.querySelector("svg");
  }

  /**
   * @param {string} text
   * @param {boolean} keepsView
   */
  show(text, keepsView) {
    const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    const isFirst = !this.svg;
    this.host.replaceChildren(...(svg instanceof SVGSVGElement ? [svg] : []));
    this.bounds = DOMRect.fromRect(this.svg?.viewBox.baseVal);
    if (isFirst || !keepsView || (this.isFitted && !this.isInView(this.bounds))) this.fit();
    this.apply();
  }

  fit() {
    const scale = Math.min(this.scaleFor(this.bounds), 1.5);
    if (scale > 0) this.center(this.bounds, scale);
    this.isFitted = true;
  }

  /**
   * Brings elements into view, large enough to be read. If they lie too far apart, the first.
   * @param {SVGGraphicsElement[]} elements
   */
  reveal(elements) {
    const boxes = elements.map((element) => DOMRect.fromRect(element.getBBox()));
    const [first] = boxes;
    if (!first) return;
    const all = around(boxes);
    const fitting = this.scaleFor(all) * 0.9;
    const shown = fitting >= READABLE ? [all] : boxes;
    if (this.view.scale >= READABLE && shown.some((box) => this.isInView(box))) return;
    const scale = Math.max(this.view.scale, 0.9);
    if (fitting >= READABLE) this.center(all, Math.min(scale, fitting));
    else this.center(first, scale);
    this.isFitted = false;
  }

  /** @param {DOMRect} box */
  scaleFor({ width, height }) {
    return Math.min(this.host.clientWidth / width, this.host.clientHeight / height);
  }

  /** @param {DOMRect} box */
  isInView(box) {
    const { x, y, scale } = this.view;
    const [right, bottom] = [x + this.host.clientWidth / scale, y + this.host.clientHeight / scale];
    return (
      box.left >= x - 1 && box.top >= y - 1 && box.right <= right + 1 && box.bottom <= bottom + 1
    );
  }

  /**
   * @param {DOMRect} box
   * @param {number} scale
   */
  center(box, scale) {
    const x = box.x + (box.width - this.host.clientWidth / scale) / 2;
    const y = box.y + (box.height - this.host.clientHeight / scale) / 2;
    this.view = { x, y, scale };
    this.apply();
  }

  /**
   * Zooms around a point, in pixels from the top left.
   * @param {number} factor
   */
  zoom(factor, left = this.host.clientWidth / 2, top = this.host.clientHeight / 2) {
    const before = this.view.scale;
    this.view.scale = Math.min(Math.max(before * factor, 0.01), 8);
    const change = this.view.scale / before - 1;
    this.pan(-left * change, -top * change);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.view.x -= right / this.view.scale;
    this.view.y -= down / this.view.scale;
    this.isFitted = false;
    this.apply();
  }

  apply() {
    const { x, y, scale } = this.view;
    const size = [this.host.clientWidth / scale, this.host.clientHeight / scale];
    this.svg?.setAttribute("viewBox", [x, y, ...size].join(" "));
    this.host.classList.toggle("far", scale < DISCERNIBLE);
  }

  /** @param {WheelEvent} event */
  wheel(event) {
    event.preventDefault();
    const { left, top } = this.host.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(-pixels / 500), event.clientX - left, event.clientY - top);
  }

  /**
   * @param {PointerEvent} down
   * @param {(target: Element) => void} onClick
   */
  drag(down, onClick) {
    const listeners = new AbortController();
    const { signal } = listeners;
    let last = down;
    /** @param {PointerEvent} move */
    const follow = (move) => {
      const [right, lower] = [move.clientX - last.clientX, move.clientY - last.clientY];
      if (last === down && Math.hypot(right, lower) < 4) return;
      this.host.setPointerCapture(down.pointerId);
      this.pan(right, lower);
      last = move;
    };
    const release = () => {
      listeners.abort();
      if (last === down && down.target instanceof Element) onClick(down.target);
    };
    addEventListener("pointermove", follow, { signal });
    addEventListener("pointerup", release, { signal });
    addEventListener("pointercancel", () => listeners.abort(), { signal });
  }

  /** The whole picture as a file that needs no style sheet. */
  toFile() {
    const { svg } = this;
    if (!svg) return "";
    const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
    const originals = svg.querySelectorAll(":not(g)");
    copy.querySelectorAll(":not(g)").forEach((element, position) => {
      const style = getComputedStyle(originals[position] ?? element);
      for (const name of element.tagName === "text" ? [...PAINT, ...FONT] : PAINT) {
        element.setAttribute(name, portable(style.getPropertyValue(name)));
      }
    });
    copy.querySelectorAll(".grip").forEach((grip) => grip.remove());
    const { x, y, width, height } = this.bounds;
    const paper = document.createElementNS(svg.namespaceURI, "rect");
    const fill = portable(getComputedStyle(document.body).backgroundColor);
    setAttributes(paper, { x, y, width, height, fill });
    copy.prepend(paper);
    setAttributes(copy, { viewBox: [x, y, width, height].join(" "), width, height });
    return new XMLSerializer().serializeToString(copy);
  }
}

/** @param {DOMRect[]} boxes */
function around(boxes) {
  const least = (/** @type {(box: DOMRect) => number} */ side) => Math.min(...boxes.map(side));
  const [x, y] = [least((box) => box.left), least((box) => box.top)];
  return new DOMRect(x, y, -least((box) => -box.right) - x, -least((box) => -box.bottom) - y);
}

const PAINT = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
];
const FONT = ["font-family", "font-size", "font-weight", "text-anchor", "paint-order"];

/**
 * A mixed colour is computed in a notation that only browsers read.
 * @param {string} value
 */
function portable(value) {
  const channels = /^color\(srgb (\S+) (\S+) ([^\s)]+)/.exec(value)?.slice(1);
  return channels ? `rgb(${channels.map((it) => Math.round(Number(it) * 255)).join(", ")})` : value;
}

/**
 * @param {Element} element
 * @param {Record<string, string | number>} values
 */
function setAttributes(element, values) {
  for (const [name, value] of Object.entries(values)) element.setAttribute(name, String(value));
}
