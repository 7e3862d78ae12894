// Words, numbers and elements. All text enters the page as text, and never as markup.

const byId = (id) => document.getElementById(id);
const start = JSON.parse(byId("part-start").textContent);
const reader = { language: start.language, decimal: "." };

function say(key, values = {}) {
  return start.words[reader.language][key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

const inLanguage = (both) => both[reader.language];
const isNumber = (value) => typeof value === "number";

// With no digits given, as many as it needs.
function number(value, digits) {
  if (!isNumber(value)) return "—";
  const text = digits === undefined ? String(Number(value.toPrecision(10))) : value.toFixed(digits);
  return text.replace(".", reader.decimal);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child));
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const SVG = "http://www.w3.org/2000/svg";
const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS(SVG, tag), attributes, children);

// The least of 1, 2 and 5 times a power of ten that is not under the value.
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((step) => step * power >= value * 0.999);
}

function extent(values) {
  const known = values.filter(isNumber);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function translatePage() {
  document.documentElement.lang = reader.language;
  for (const element of document.querySelectorAll("[data-word]")) element.textContent = say(element.dataset.word);
  for (const element of document.querySelectorAll("[data-label]")) element.ariaLabel = say(element.dataset.label);
  byId("find").placeholder = say("find-hint");
  byId("map").ariaLabel = say("map");
}
