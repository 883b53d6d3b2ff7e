// @ts-check

/**
 * @typedef {object} Details
 * @property {string} id
 * @property {string} name
 * @property {string} class
 * @property {[string, string][]} attributes
 * @property {{ path: string, line: number }} [declaration]
 * @property {string} [mark]
 * @property {string} [role]
 * @property {number} hidden
 *
 * @typedef {object} Drawing
 * @property {string} title
 * @property {string} caption
 * @property {string} svg
 * @property {Details[]} elements
 * @property {string} status
 * @property {string[]} legend
 * @property {boolean} isPartial
 * @property {boolean} canGrow
 * @property {string} layout
 * @property {string[]} pictures
 * @property {number} picture
 * @property {boolean} isContinued
 * @property {number} [found]
 *
 * @typedef {{ postMessage(message: object): void }} Editor
 */

/** Only in an editor can the page ask for another drawing. */
const editor = /** @type {{ acquireVsCodeApi?: () => Editor }} */ (globalThis).acquireVsCodeApi?.();

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function part(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/**
 * Text always goes in as text, never as markup.
 * @param {string} tag
 * @param {string} text
 */
function create(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

const details = part("details", HTMLElement);
const search = part("search", HTMLInputElement);
const layout = part("layout", HTMLSelectElement);
const pictures = part("pictures", HTMLSelectElement);
const stage = new Stage(part("stage", HTMLElement), (target) => {
  const id = target.closest("[data-id]")?.getAttribute("data-id");
  if (id && target.closest(".more")) expand(id);
  else select(id);
});

/** @type {Drawing[]} Those of a file that are still to come. */
const stages = JSON.parse(part("drawings", HTMLScriptElement).text);
/** @type {Drawing | undefined} */
let drawing;
/** @type {Details | undefined} */
let selected;
/** @type {Details[]} */
let finds = [];
/** The text that the hidden elements were last searched for. */
let searched = "";

/** @param {object} request */
function ask(request) {
  document.body.classList.add("busy");
  editor?.postMessage({ kind: "request", request });
}

/** @param {Drawing} next */
function show(next) {
  drawing = next;
  document.title = part("title", HTMLElement).textContent = next.title;
  part("title", HTMLElement).hidden = next.pictures.length > 1;
  part("caption", HTMLElement).textContent = next.caption;
  part("status", HTMLElement).textContent = next.status;
  part("more", HTMLElement).hidden = editor ? !next.canGrow : stages.length === 0;
  const legend = next.legend.map((mark) => create("span", mark, `mark-${mark}`));
  part("legend", HTMLElement).replaceChildren(...legend);
  pictures.replaceChildren(...next.pictures.map((title) => new Option(title)));
  pictures.selectedIndex = next.picture;
  pictures.hidden = next.pictures.length < 2;
  layout.value = next.layout;
  stage.show(next.svg, next.isContinued);

  const name = selected?.name;
  select(next.elements.find((element) => name && element.name === name)?.id);
  find();
  if (next.found === undefined) {
    searched = "";
    stage.reveal(
      next.elements.filter((it) => it.role !== undefined).flatMap(({ id }) => shapes(id)),
    );
  } else {
    part("finds", HTMLElement).textContent = `${finds.length} of ${next.found} shown`;
    nextFind();
  }
}

/** @param {string} id */
function shapes(id) {
  const all = stage.svg?.querySelectorAll(`[data-id="${id}"]`) ?? [];
  return [...all].filter((shape) => shape instanceof SVGGraphicsElement);
}

/** @param {string | null | undefined} id */
function select(id) {
  stage.svg?.querySelectorAll(".selected").forEach((shape) => shape.classList.remove("selected"));
  selected = drawing?.elements.find((element) => element.id === id);
  details.hidden = !selected;
  if (!selected) return;
  shapes(selected.id).forEach((shape) => shape.classList.add("selected"));
  details.replaceChildren(...describe(selected));
}

/** @param {Details} element */
function describe({ id, name, class: type, attributes, declaration, mark, role, hidden }) {
  const parts = [create("h2", name)];
  if (declaration && editor) {
    const link = create("button", type, "link");
    link.title = "Go to the declaration";
    link.onclick = () => editor.postMessage({ kind: "declaration", id });
    parts.push(link);
  } else {
    const file = declaration?.path.split(/[/\\]/).at(-1);
    parts.push(create("p", declaration ? `${type} (${file}:${declaration.line})` : type));
  }
  if (mark) parts.push(create("p", role ? `${mark} as ${role}` : mark));
  const list = create("dl", "");
  list.append(...attributes.flatMap(([key, value]) => [create("dt", key), create("dd", value)]));
  parts.push(list);
  if (hidden > 0) {
    const more = create(
      editor ? "button" : "p",
      `${hidden} more ${hidden === 1 ? "edge" : "edges"}`,
    );
    more.onclick = () => expand(id);
    parts.push(more);
  }
  return parts;
}

/** @param {string} id */
function expand(id) {
  if (editor) ask({ kind: "expand", id });
  else grow();
}

function grow() {
  const next = stages.shift();
  if (next) show(next);
  else if (editor) ask({ kind: "grow" });
}

/** Sets off the shown elements that hold the search text. */
function find() {
  const text = search.value.toLowerCase();
  const texts = (/** @type {Details} */ it) => [
    it.name,
    it.class,
    ...it.attributes.map((pair) => pair[1]),
  ];
  finds =
    drawing?.elements.filter(
      (it) => text && texts(it).some((t) => t.toLowerCase().includes(text)),
    ) ?? [];
  const isExact = (/** @type {Details} */ it) => Number(texts(it).includes(search.value));
  finds.sort((a, b) => isExact(b) - isExact(a));
  const ids = new Set(finds.map(({ id }) => id));
  stage.svg?.classList.toggle("searching", text !== "");
  for (const shape of stage.svg?.querySelectorAll("[data-id]") ?? []) {
    shape.classList.toggle("found", ids.has(shape.getAttribute("data-id") ?? ""));
  }
  const hint = editor && drawing?.isPartial ? ", Enter searches all" : "";
  part("finds", HTMLElement).textContent = text ? `${finds.length} found${hint}` : "";
}

function nextFind() {
  const next = finds[(finds.findIndex((it) => it === selected) + 1) % finds.length];
  select(next?.id);
  if (next) stage.reveal(shapes(next.id));
}

function save() {
  const svg = stage.toFile();
  if (editor) return editor.postMessage({ kind: "save", svg });
  const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: "graph.svg" }).click();
}

/** @type {Record<string, () => void>} */
const KEYS = {
  "/": () => search.select(),
  "+": () => stage.zoom(1.25),
  "=": () => stage.zoom(1.25),
  "-": () => stage.zoom(0.8),
  0: () => stage.fit(),
  ArrowLeft: () => stage.pan(60, 0),
  ArrowRight: () => stage.pan(-60, 0),
  ArrowUp: () => stage.pan(0, 60),
  ArrowDown: () => stage.pan(0, -60),
  Escape: () => select(undefined),
};

addEventListener("keydown", (event) => {
  const isTyping = event.target === search || event.target instanceof HTMLSelectElement;
  const action = isTyping || event.ctrlKey || event.metaKey ? undefined : KEYS[event.key];
  if (action) event.preventDefault();
  action?.();
});
search.addEventListener("input", find);
search.addEventListener("keydown", ({ key }) => {
  if (key !== "Enter" || search.value === "") return;
  if (!editor || !drawing?.isPartial || searched === search.value) return nextFind();
  searched = search.value;
  ask({ kind: "search", text: searched });
});
layout.onchange = part("again", HTMLElement).onclick = () =>
  ask({ kind: "layOut", layout: layout.value });
pictures.onchange = () => ask({ kind: "turn", picture: pictures.selectedIndex });
part("fit", HTMLElement).onclick = () => stage.fit();
part("export", HTMLElement).onclick = save;
part("more", HTMLElement).onclick = grow;
layout.hidden = part("again", HTMLElement).hidden = !editor;

if (editor) {
  addEventListener(
    "message",
    (/** @type {MessageEvent<{ drawing?: Drawing, note?: string }>} */ { data }) => {
      document.body.classList.remove("busy");
      if (data.drawing) show(data.drawing);
      if (data.note) part("status", HTMLElement).textContent = data.note;
    },
  );
  editor.postMessage({ kind: "ready" });
} else {
  grow();
}
