// The classes of a quantity. A higher one is darker and also thicker, so that colour is never needed to read it.

const SHADES = ["#e0a100", "#7cb342", "#14a098", "#2c7fb8", "#3949ab", "#33105a"];
const NO_VALUE = { colour: "#9aa3ac", width: 1, dash: [2, 3] };
const QUANTITIES = {
  pressure: { unit: "m", digits: 1 },
  velocity: { unit: "m/s", digits: 2 },
  diameter: { unit: "mm" },
  gradient: { unit: "m/km", digits: 1 },
};

function linkValues(network, figures, quantity) {
  if (quantity === "diameter") return network.links.diameter;
  if (quantity === "pressure") return figures.least ?? figures.greatest ?? [];
  if (quantity === "velocity") return figures.velocity ?? [];
  const closed = new Set(figures.closed);
  return network.links.length.map((length, pipe) => {
    const loss = figures.served?.[pipe]?.loss ?? figures.loss?.[pipe];
    return isNumber(loss) && !closed.has(pipe) ? (1000 * Math.abs(loss)) / length : null;
  });
}

function breaksOf(values, quantity) {
  const sorted = values.filter(isNumber).sort((a, b) => a - b);
  if (!sorted.length) return [];
  const at = (share) => sorted[Math.round(share * (sorted.length - 1))];
  const shares = [1, 2, 3, 4, 5].map((sixth) => at(sixth / 6));
  if (quantity === "diameter") {
    const sizes = [...new Set(sorted)];
    return (sizes.length <= SHADES.length ? sizes : [...new Set([sizes[0], ...shares])]).slice(1);
  }
  if (quantity === "gradient") return [...new Set(shares.map((value) => roundStep(Math.max(value, 0.1))))];
  const step = roundStep(Math.max(at(0.98) - at(0.02), quantity === "pressure" ? 6 : 0.3) / SHADES.length), first = Math.floor(at(0.02) / step);
  return [1, 2, 3, 4, 5].map((count) => (first + count) * step).filter((one, i) => !i || one <= at(1));
}

class Shading {
  // `basis` is the state that sets the classes: the times of a period share the design's, so that they compare.
  constructor(network, figures, basis, quantity) {
    Object.assign(this, QUANTITIES[quantity], { quantity });
    this.ofLinks = linkValues(network, figures, quantity);
    const atJunctions = (state) => (state.pressure ?? []).map((value, node) => {
      return ["junction", "point"].includes(network.nodes.kind[node]) ? value : null;
    });
    this.ofNodes = quantity === "pressure" ? atJunctions(figures) : [];
    const own = linkValues(network, basis, quantity);
    this.breaks = breaksOf(quantity === "pressure" ? own.concat(atJunctions(basis)) : own, quantity);
    this.sizes = quantity === "diameter" ? [...new Set(own.filter(isNumber))].sort((a, b) => a - b) : [];
    this.styles = [...this.breaks, null].map((_, rank) => {
      const shade = this.breaks.length ? Math.round((rank * (SHADES.length - 1)) / this.breaks.length) : 3;
      return { colour: SHADES[shade], width: 1.5 + shade, dash: [] };
    });
    this.hasValues = this.ofLinks.some(isNumber) || this.ofNodes.some(isNumber);
  }

  styleOf(value) {
    if (!isNumber(value)) return NO_VALUE;
    let rank = 0;
    while (rank < this.breaks.length && value >= this.breaks[rank]) rank++;
    return this.styles[rank];
  }

  range(rank) {
    const [low, high] = [this.breaks[rank - 1], this.breaks[rank]];
    const sizes = this.sizes.filter((size) => this.styleOf(size) === this.styles[rank]);
    if (sizes.length) return [...new Set([sizes[0], sizes.at(-1)])].map((size) => number(size)).join(" – ");
    if (low === undefined) return `< ${number(high)}`;
    return high === undefined ? `≥ ${number(low)}` : `${number(low)} – ${number(high)}`;
  }
}

function legendRow(text, draw) {
  const sample = html("canvas", { width: 28, height: 18 });
  draw(sample.getContext("2d"));
  return html("div", {}, sample, text);
}

function showLegend({ network, figures, shading, marks }) {
  const line = (style) => (pen) => stroke(pen, style, [[[0, 9], [28, 9]]]);
  const mark = (severity) => (pen) => drawMark(pen, severity, 14, 9);
  const rows = shading.hasValues ? shading.styles.map((style, rank) => legendRow(shading.range(rank), line(style))) : [];
  if (network.links.length.some((_, pipe) => !isNumber(shading.ofLinks[pipe]))) {
    rows.push(legendRow(say("no-value"), line(NO_VALUE)));
  }
  if (figures.closed?.length) rows.push(legendRow(say("closed"), (pen) => drawClosed(pen, 14, 9, 0)));
  for (const severity of new Set(marks.map((one) => one.severity))) rows.push(legendRow(say(`mark-${severity}`), mark(severity)));
  const { schematic, stride } = network.design;
  const notes = [
    figures.unbalanced ? say("unbalanced") : !shading.hasValues && say("no-values"),
    schematic && say("schematic"),
    stride > 1 && say("thinned", { stride }),
  ];
  const title = html("strong", {}, `${say(shading.quantity)} (${shading.unit})`);
  byId("legend").replaceChildren(title, ...rows, ...notes.filter(Boolean).map((text) => html("p", { class: "quiet" }, text)));
}
