// The map's view, and the mouse, fingers and keys that move it.

const QUICK = 600; // links: a larger network is moved as a picture, and drawn again once it stands still
const REACH = 12; // pixels

function distanceToLine([x, y], line) {
  let least = Infinity;
  for (let i = 1; i < line.length; i++) {
    const [x0, y0] = line[i - 1], dx = line[i][0] - x0, dy = line[i][1] - y0;
    const share = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, Math.hypot(x0 + share * dx - x, y0 + share * dy - y));
  }
  return least;
}

class MapView {
  constructor(canvas, onPick) {
    Object.assign(this, { canvas, onPick, scene: null, view: null, drawn: null, pointers: new Map(), isMoved: false });
    new ResizeObserver(() => this.draw()).observe(canvas.parentElement);
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.drag(event));
    canvas.addEventListener("pointerup", (event) => this.release(event));
    canvas.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    canvas.addEventListener("keydown", (event) => this.key(event));
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.pointOf(event));
    }, { passive: false });
  }

  get size() {
    return [this.canvas.parentElement.clientWidth, this.canvas.parentElement.clientHeight];
  }

  pointOf(event) {
    const box = this.canvas.parentElement.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  projection() {
    const { x, y, scale } = this.view, [width, height] = this.size;
    return (point) => [width / 2 + (point[0] - x) * scale, height / 2 - (point[1] - y) * scale];
  }

  wholeView() {
    const corners = this.scene.network.routes.flat(), [width, height] = this.size;
    if (!corners.length) return { x: 0, y: 0, scale: 1 };
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => extent(corners.map((point) => point[axis])));
    const legend = width > 700 ? 220 : 0;
    const scale = Math.min((width - 170 - legend) / (right - left), Math.max(height - 100, 40) / (top - bottom), 1e4);
    return { x: (left + right) / 2 + (30 - legend / 2) / scale, y: (bottom + top) / 2, scale };
  }

  show(scene) {
    this.scene = scene;
    this.draw();
  }

  draw() {
    if (!this.scene) return;
    clearTimeout(this.pending);
    if (!this.isMoved) this.view = this.wholeView();
    const { canvas } = this, [width, height] = this.size, ratio = window.devicePixelRatio;
    Object.assign(canvas, { width: width * ratio, height: height * ratio });
    canvas.style.transform = "";
    const pen = canvas.getContext("2d");
    pen.scale(ratio, ratio);
    const painter = new Painter(pen, this.scene, this.projection(), width, height);
    painter.draw(this.view.scale);
    this.drawn = { ...this.view, inSight: painter.links.length };
  }

  moveTo(view) {
    Object.assign(this, { view, isMoved: true });
    const { drawn } = this, [width, height] = this.size;
    if (this.scene.network.routes.length <= QUICK) return this.draw();
    const [x, y] = this.projection()([drawn.x, drawn.y]);
    this.canvas.style.transform = `translate(${x - width / 2}px, ${y - height / 2}px) scale(${view.scale / drawn.scale})`;
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.draw(), 150);
  }

  fit() {
    this.isMoved = false;
    this.draw();
  }

  pan(right, down) {
    if (!this.view) return;
    const { x, y, scale } = this.view;
    this.moveTo({ x: x - right / scale, y: y + down / scale, scale });
  }

  // The point under `at` stays where it is.
  zoom(factor, at = this.size.map((side) => side / 2)) {
    if (!this.view) return;
    const { x, y, scale } = this.view, [width, height] = this.size;
    const next = Math.min(Math.max(scale * factor, 1e-5), 1e4), shift = 1 / scale - 1 / next;
    this.moveTo({ x: x + (at[0] - width / 2) * shift, y: y - (at[1] - height / 2) * shift, scale: next });
  }

  // Near enough for its neighbours to have their labels.
  goTo([x, y]) {
    const closer = Math.max(1, Math.sqrt(this.drawn.inSight / 60));
    const [u, v] = this.projection()([x, y]), [width, height] = this.size;
    if (closer === 1 && u > 20 && v > 20 && u < width - 20 && v < height - 20) return;
    Object.assign(this, { view: { x, y, scale: this.view.scale * closer }, isMoved: true });
    this.draw();
  }

  // A node before a link, and one that the project names before one that was made up.
  pick(at, reach) {
    if (!this.scene) return;
    const { network } = this.scene, toScreen = this.projection();
    let best = { distance: reach, element: null };
    const consider = (kind, index, distance) => {
      if (distance < best.distance) best = { distance, element: { kind, index } };
    };
    network.nodes.kind.forEach((kind, node) => {
      const [x, y] = toScreen(network.place(node)), distance = Math.hypot(x - at[0], y - at[1]);
      consider("node", node, distance - (kind === "point" ? 4 : 7));
    });
    network.routes.forEach((route, link) => {
      consider("link", link, distanceToLine(at, route.map(toScreen)) - (["pump", "valve"].includes(network.links.kind[link]) ? 2 : 0));
    });
    this.onPick(best.element);
  }

  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.travelled = this.pointers.size ? Infinity : 0;
    this.pointers.set(event.pointerId, this.pointOf(event));
  }

  drag(event) {
    const before = this.pointers.get(event.pointerId), now = this.pointOf(event);
    if (!before) return;
    const step = Math.hypot(now[0] - before[0], now[1] - before[1]);
    if (this.travelled + step < 4) return; // a click may tremble
    this.travelled += step;
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    const apart = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
    if (other) this.zoom(apart(now) / apart(before), other);
    else this.pan(now[0] - before[0], now[1] - before[1]);
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && !this.travelled) this.pick(this.pointOf(event), REACH);
  }

  key(event) {
    const actions = {
      ArrowLeft: () => this.pan(60, 0),
      ArrowRight: () => this.pan(-60, 0),
      ArrowUp: () => this.pan(0, 60),
      ArrowDown: () => this.pan(0, -60),
      "+": () => this.zoom(1.5),
      "=": () => this.zoom(1.5),
      "-": () => this.zoom(1 / 1.5),
      0: () => this.fit(),
      Enter: () => this.pick(this.size.map((side) => side / 2), Infinity),
      Escape: () => this.onPick(null),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }
}
