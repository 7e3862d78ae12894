// Draws a scene on a canvas, in the screen's own pixels.

const INK = "#1c2530";
const CHOSEN = { colour: "#ffd9a8", width: 16, dash: [] };
const MOST_LABELLED = 400; // elements in sight
const MOST_DOTS = 3000;
const MOST_MARKS = 1500;

function stroke(pen, style, lines, thinning = 1) {
  Object.assign(pen, { strokeStyle: style.colour, lineWidth: Math.max(style.width * thinning, 0.7), lineJoin: "round" });
  pen.setLineDash(style.dash);
  for (const line of lines) { // one path of thousands of lines is far slower to fill than each by itself
    pen.beginPath();
    for (const [x, y] of line) pen.lineTo(x, y);
    pen.stroke();
  }
  pen.setLineDash([]);
}

function polygon(pen, fill, corners, x, y, angle = 0) {
  const cos = Math.cos(angle), sin = Math.sin(angle);
  pen.beginPath();
  for (const [u, v] of corners) pen.lineTo(x + u * cos - v * sin, y + u * sin + v * cos);
  pen.closePath();
  Object.assign(pen, { fillStyle: fill, strokeStyle: INK, lineWidth: 1.2 });
  pen.fill();
  pen.stroke();
}

function disc(pen, fill, x, y, radius, outline = INK) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: outline, lineWidth: 1 });
  pen.fill();
  pen.stroke();
}

function drawMark(pen, severity, x, y) {
  if (severity === "error") {
    disc(pen, "#b3261e", x, y, 7.5, "#fff");
    stroke(pen, { colour: "#fff", width: 2, dash: [] }, [1, -1].map((way) => [[x - 3, y - 3 * way], [x + 3, y + 3 * way]]));
  } else {
    polygon(pen, "#ffd54a", [[0, -8], [8, 6], [-8, 6]], x, y);
    stroke(pen, { colour: INK, width: 1.6, dash: [5, 1.5] }, [[[x, y - 4], [x, y + 4.5]]]);
  }
}

function drawClosed(pen, x, y, angle) {
  polygon(pen, "#fff", [[-3, -8], [3, -8], [3, 8], [-3, 8]], x, y, angle);
}

const STORES = {
  reservoir: [[-10, -7], [10, -7], [6, 7], [-6, 7]],
  tank: [[-7, -9], [7, -9], [7, 9], [-7, 9]],
  well: [[0, -10], [8, 0], [0, 10], [-8, 0]],
  chamber: [[-5, -5], [5, -5], [5, 5], [-5, 5]],
};

class Painter {
  // `toScreen` takes a point of the plan to the canvas.
  constructor(pen, scene, toScreen, width, height) {
    Object.assign(this, scene, { pen, toScreen, width, height, taken: [] });
    const { routes, nodes } = scene.network;
    this.lines = routes.map((route) => route.map(toScreen));
    this.links = [...routes.keys()].filter((link) => this.inSight(this.lines[link]));
    this.places = nodes.id.map((_, node) => toScreen(scene.network.place(node)));
    this.nodes = [...nodes.id.keys()].filter((node) => this.inSight([this.places[node]]));
    this.thinning = Math.min(1, Math.max(0.3, Math.sqrt(300 / this.links.length)));
    this.isSparse = this.links.length + this.nodes.length <= MOST_LABELLED;
  }

  inSight(line) {
    const beyond = (test) => line.every(test);
    return !(beyond(([x]) => x < -20) || beyond(([x]) => x > this.width + 20)
      || beyond(([, y]) => y < -20) || beyond(([, y]) => y > this.height + 20));
  }

  middle(link) {
    const [x, y, angle] = this.network.along(link, 0.5);
    return [...this.toScreen([x, y]), -angle];
  }

  span(link) {
    const [first, last] = [this.lines[link][0], this.lines[link].at(-1)];
    return Math.hypot(last[0] - first[0], last[1] - first[1]);
  }

  drawChosen() {
    const { pen, chosen } = this, legs = (this.legs ?? []).map((leg) => leg.link);
    stroke(pen, { ...CHOSEN, colour: "#dbe9f6" }, legs.map((link) => this.lines[link]));
    if (chosen?.kind === "link") stroke(pen, CHOSEN, [this.lines[chosen.index]]);
    if (this.spot) disc(pen, CHOSEN.colour, ...this.toScreen(this.spot), 15);
  }

  drawLinks() {
    const { pen, shading, network, figures } = this, closed = new Set(figures.closed), byStyle = new Map();
    for (const link of this.links) {
      const style = link < network.pipes ? shading.styleOf(shading.ofLinks[link]) : null;
      if (!byStyle.has(style)) byStyle.set(style, []);
      byStyle.get(style).push(this.lines[link]);
    }
    for (const [style, lines] of byStyle) stroke(pen, style ?? { colour: INK, width: 1.5, dash: [] }, lines, this.thinning);
    for (const link of this.links) {
      const kind = network.links.kind[link], end = figures.served?.[link]?.end;
      const flow = figures.flow?.[link] * end < 0 ? 0 : figures.flow?.[link] || end; // fed from both ends, it has no one way
      if (kind === "inlet" || (kind === "pipe" && !closed.has(link) && !(this.isSparse && flow))) continue;
      const [x, y, angle] = this.middle(link);
      if (kind === "pump") {
        disc(pen, "#fff", x, y, 8);
        polygon(pen, closed.has(link) ? "#fff" : INK, [[6, 0], [-3, 5], [-3, -5]], x, y, angle);
      } else if (kind === "valve") polygon(pen, "#fff", [[-7, -5], [7, 5], [7, -5], [-7, 5]], x, y, angle);
      else if (flow && this.span(link) > 60) {
        polygon(pen, "#fff", [[5, 0], [-4, 4], [-4, -4]], x, y, flow > 0 ? angle : angle + Math.PI);
      }
      if (closed.has(link) && kind !== "pump") drawClosed(pen, x, y, angle);
    }
  }

  drawNodes() {
    const { pen, shading } = this, kinds = this.network.nodes.kind;
    for (const node of this.nodes.length <= MOST_DOTS ? this.nodes : []) {
      const value = shading.ofNodes[node], style = shading.styleOf(value);
      const radius = isNumber(value) ? 2.5 + 0.7 * style.width : 3;
      if (kinds[node] === "junction") disc(pen, isNumber(value) ? style.colour : "#fff", ...this.places[node], radius * this.thinning);
    }
    for (const node of this.nodes.filter((one) => kinds[one] in STORES)) {
      polygon(pen, "#cfe6f7", STORES[kinds[node]], ...this.places[node]);
    }
  }

  drawMarks() {
    const seen = this.marks.map((mark) => [mark.severity, this.toScreen(mark.point)]).filter(([, at]) => this.inSight([at]));
    const cells = new Set();
    const apart = seen.filter(([, [x, y]]) => { // of those that would cover each other, the gravest
      const cell = `${Math.round(x / 14)} ${Math.round(y / 14)}`;
      return !cells.has(cell) && cells.add(cell);
    });
    for (const [severity, [x, y]] of apart.slice(0, MOST_MARKS).reverse()) drawMark(this.pen, severity, x - 10, y + 10);
  }

  // It is left out where it would cover another.
  label(text, x, y, colour) {
    const { pen } = this, right = x + pen.measureText(text).width;
    if (!text || this.taken.some((box) => x < box.right + 3 && right > box.x - 3 && Math.abs(y - box.y) < 13)) return;
    this.taken.push({ x, y, right });
    Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 3.5, lineJoin: "round" });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }

  drawLabels() {
    const { network, shading } = this, kinds = network.nodes.kind;
    const withValue = (name, value) => (isNumber(value) ? `${name}: ${number(value, shading.digits)}` : name);
    const stores = this.nodes.filter((node) => kinds[node] in STORES);
    const junctions = this.isSparse ? this.nodes.filter((node) => kinds[node] === "junction") : [];
    const hasRoom = (node) => this.nodes.length <= 30 || network.linksAt[node].some((link) => this.span(link) > 30);
    this.pen.font = "12px system-ui, sans-serif";
    const atNodes = (nodes) => nodes.forEach((node) => {
      const [x, y] = this.places[node], value = shading.ofNodes[node];
      // A long label would end beside the next node, and be taken for that one's.
      const isTight = isNumber(value) && this.nodes.length > 30 && network.linksAt[node].every((link) => this.span(link) < 80);
      this.label(isTight ? number(value, shading.digits) : withValue(network.nodeName(node), value), x + 7, y - 8, INK);
    });
    atNodes(stores.slice(0, MOST_LABELLED));
    if (shading.quantity === "pressure") atNodes(junctions.filter(hasRoom));
    for (const link of this.isSparse ? this.links : []) {
      const [x, y] = this.middle(link), name = network.name({ kind: "link", index: link });
      const isCrowded = this.span(link) < 60 || (shading.quantity === "pressure" && this.links.length > 30);
      if (isCrowded && network.links.kind[link] === "pipe") continue;
      if (network.links.kind[link] !== "inlet") this.label(withValue(name, shading.ofLinks[link]), x + 8, y + 17, "#14507a");
    }
    if (shading.quantity !== "pressure") atNodes(junctions.filter(hasRoom));
  }

  drawScale(pixelsAMetre) {
    const metres = roundStep(60 / pixelsAMetre), right = this.width - 16, y = this.height - 14;
    const left = right - metres * pixelsAMetre;
    stroke(this.pen, { colour: INK, width: 1.2, dash: [] }, [[[left, y - 5], [left, y], [right, y], [right, y - 5]]]);
    this.label(`${number(metres)} m`, left + 5, y - 5, INK);
  }

  draw(pixelsAMetre) {
    this.drawChosen();
    this.drawLinks();
    this.drawNodes();
    this.drawMarks();
    this.drawLabels();
    if (this.network.design.toScale) this.drawScale(pixelsAMetre);
  }
}
