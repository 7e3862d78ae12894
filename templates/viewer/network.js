// A design's nodes and links, by number. An element is { kind: "node" or "link", index }.

class Network {
  constructor(design) {
    const { nodes, links, points } = design;
    Object.assign(this, { design, nodes, links, points, pipes: links.length.length });
    this.numbers = { node: new Map(nodes.id.map((id, i) => [id, i])), link: new Map(links.id.map((id, i) => [id, i])) };
    this.linksAt = nodes.id.map(() => []);
    this.routes = links.id.map((_, link) => {
      const ends = [links.start[link], links.end[link]];
      for (const node of ends) this.linksAt[node].push(link);
      return [this.place(ends[0]), ...(links.bends[link] ?? []), this.place(ends[1])];
    });
  }

  place(node) {
    return [this.nodes.x[node], this.nodes.y[node]];
  }

  columns(element) {
    return element.kind === "node" ? this.nodes : this.links;
  }

  find(kind, id) {
    const index = this.numbers[kind]?.get(id);
    return index === undefined ? null : { kind, index };
  }

  // The ID that the project gives it: a part has its pipe's.
  ownId(element) {
    return (element.kind === "link" && this.links.whole[element.index]) || this.columns(element).id[element.index];
  }

  name(element) {
    const labels = inLanguage(this.design.labels), id = this.ownId(element);
    return Object.hasOwn(labels, id) ? labels[id] : id;
  }

  nodeName(index) {
    return this.name({ kind: "node", index });
  }

  pointsOf(pipe) {
    return this.points.profiles[pipe] ?? [pipe, this.pipes + pipe];
  }

  stations(pipe) {
    return [this.points.station[pipe], this.points.station[this.pipes + pipe]];
  }

  partsOf(link) {
    const whole = this.links.whole[link];
    return whole ? Object.keys(this.links.whole).map(Number).filter((one) => this.links.whole[one] === whole) : [link];
  }

  // The point at a share of a link's line, and its direction there.
  along(link, share) {
    const route = this.routes[link];
    const lengths = route.slice(1).map(([x, y], i) => Math.hypot(x - route[i][0], y - route[i][1]));
    let left = share * lengths.reduce((a, b) => a + b), leg = 0;
    while (leg < lengths.length - 1 && left > lengths[leg]) left -= lengths[leg++];
    const [[x0, y0], [x1, y1]] = route.slice(leg), part = left / lengths[leg] || 0;
    return [x0 + part * (x1 - x0), y0 + part * (y1 - y0), Math.atan2(y1 - y0, x1 - x0)];
  }

  // The element that holds a station of a pipe, and where that is.
  locate(element, station) {
    if (element.kind === "node") return { element, point: this.place(element.index) };
    for (const index of isNumber(station) && element.index < this.pipes ? this.partsOf(element.index) : []) {
      const [first, last] = this.stations(index), share = (station - first) / (last - first);
      if (share >= 0 && share <= 1) return { element: { kind: "link", index }, point: this.along(index, share) };
    }
    return { element, point: this.along(element.index, 0.5) };
  }

  otherEnd(link, node) {
    return this.links.start[link] === node ? this.links.end[link] : this.links.start[link];
  }

  // The shortest way, as links that each say whether they are walked forward; null where there is none.
  route(first, last) {
    const reached = new Map([[first, { distance: 0 }]]), open = new Set([first]);
    while (open.size) {
      let node = null;
      for (const one of open) if (node === null || reached.get(one).distance < reached.get(node).distance) node = one;
      if (node === last) break;
      open.delete(node);
      for (const link of this.linksAt[node]) {
        const other = this.otherEnd(link, node), distance = reached.get(node).distance + (this.links.length[link] ?? 0);
        if (distance < (reached.get(other)?.distance ?? Infinity)) {
          reached.set(other, { distance, link, from: node });
          open.add(other);
        }
      }
    }
    if (!reached.has(last)) return null;
    const legs = [];
    for (let step = reached.get(last); step.from !== undefined; step = reached.get(step.from)) {
      legs.push({ link: step.link, isForward: this.links.start[step.link] === step.from });
    }
    return legs.reverse();
  }
}
