// The profile along a route. Each line has its own dashes.

const LINES = {
  ground: { stroke: "#8d6e4a", "stroke-dasharray": "1 3" },
  pipe: { stroke: INK, "stroke-width": 2.5 },
  along: { stroke: "#1769aa", "stroke-width": 2, "stroke-dasharray": "8 3" },
  low: { stroke: "#1769aa", "stroke-width": 2, "stroke-dasharray": "8 3" },
  high: { stroke: "#1769aa", "stroke-width": 1 },
  "surge-high": { stroke: "#7b1fa2", "stroke-dasharray": "10 3 2 3" },
  "surge-low": { stroke: "#7b1fa2", "stroke-dasharray": "4 4" },
  rating: { stroke: "#b3261e", "stroke-dasharray": "14 3 2 3 2 3" },
};
const CHART = { height: 220, left: 52, right: 16, top: 34, bottom: 34 };

// Service en route bends the grade line between a pipe's points.
function servedRows(network, figures, pipe) {
  const { station, level } = network.points, own = network.pointsOf(pipe), [first, last] = network.stations(pipe);
  const levelAt = (at) => {
    const next = Math.max(own.findIndex((point) => station[point] >= at), 1), [one, other] = own.slice(next - 1);
    return level[one] + ((level[other] - level[one]) * (at - station[one])) / (station[other] - station[one]);
  };
  const heads = figures.served?.[pipe]?.heads ?? [];
  const bent = heads.map((along, rank) => ({ station: first + ((last - first) * rank) / (heads.length - 1), along }));
  const lowest = (figures.lowest?.[pipe] ?? []).map(([at, pressure]) => {
    return { station: at, pressure, low: figures.bands && levelAt(at) + pressure };
  });
  return [...bent.slice(1, -1), ...lowest.filter((row) => row.station > first && row.station < last)];
}

// Each point's distance, and its level on each line.
function profileRows(network, figures, legs) {
  const { points, links } = network, bands = figures.bands ?? { along: figures.along ?? [] };
  const rows = [];
  let before = 0;
  for (const { link, isForward } of legs.filter((leg) => leg.link < network.pipes)) {
    const [first, last] = network.stations(link), own = network.pointsOf(link);
    const ofPipe = own.map((point, order) => {
      const level = points.level[point], over = (pressure) => (isNumber(pressure) ? level + pressure : null);
      const row = { pipe: level, ground: points.ground[link]?.[order], rating: over(links.rating[link]) };
      for (const [name, pressures] of Object.entries(bands)) row[name] = over(pressures[point]);
      const node = { 0: links.start[link], [own.length - 1]: links.end[link] }[order];
      const distance = before + (isForward ? points.station[point] - first : last - points.station[point]);
      const hasLevel = link in points.profiles || !["reservoir", "tank", "well"].includes(network.nodes.kind[node]);
      const [pressure, greatest] = [bands.low ?? bands.along, bands.high].map((band) => (hasLevel ? band?.[point] : null));
      return { ...row, node, distance, pressure, greatest };
    });
    const distanceOf = (station) => before + (isForward ? station - first : last - station);
    ofPipe.push(...servedRows(network, figures, link).map((row) => ({ ...row, distance: distanceOf(row.station) })));
    rows.push(...ofPipe.sort((a, b) => a.distance - b.distance));
    before += last - first;
  }
  return rows;
}

function ticks(least, most, count) {
  const step = roundStep((most - least) / count), found = [];
  for (let rank = Math.ceil(least / step); rank * step <= most; rank++) found.push(rank * step);
  return found;
}

function axes(width, x, y, length, [least, most]) {
  const { left, right, height, bottom } = CHART, text = (words, place) => svg("text", { fill: "#56616d", ...place }, words);
  return [
    ...ticks(least, most, 6).flatMap((level) => [
      svg("path", { d: `M${left} ${y(level)}H${width - right}`, stroke: "#e8ebee" }),
      text(number(level), { x: left - 5, y: y(level) + 4, "text-anchor": "end" }),
    ]),
    ...ticks(0, length, width / 90).map((at) => text(number(at), { x: x(at), y: height - bottom + 14, "text-anchor": "middle" })),
    text(say("distance"), { x: width / 2, y: height - 4, "text-anchor": "middle" }),
    text(say("level"), { x: 0, y: 11 }),
  ];
}

function nodeNames(network, rows, x) {
  let free = -Infinity;
  return rows.filter((row) => row.node !== undefined && network.nodes.kind[row.node] !== "point").flatMap((row) => {
    const name = network.nodeName(row.node), room = 6.5 * name.length, isLast = row === rows.at(-1);
    const from = isLast ? x(row.distance) - room : x(row.distance);
    if (from < free) return [];
    free = from + room + 6;
    return [
      svg("path", { d: `M${x(row.distance)} ${CHART.top - 3}V${CHART.height - CHART.bottom}`, stroke: "#cfd6dd" }),
      svg("text", { x: x(row.distance), y: CHART.top - 6, "text-anchor": isLast ? "end" : "start" }, name),
    ];
  });
}

function chart(network, rows, width) {
  const { left, right, top, bottom, height } = CHART, length = rows.at(-1).distance || 1;
  const [low, high] = extent(rows.flatMap((row) => Object.keys(LINES).map((name) => (name === "rating" ? null : row[name]))));
  const margin = Math.max(0.08 * (high - low), 0.5), range = [low - margin, high + margin];
  const x = (distance) => left + ((width - left - right) * distance) / length;
  const y = (level) => top + ((height - top - bottom) * (range[1] - level)) / (range[1] - range[0]);
  const names = Object.keys(LINES).filter((name) => rows.some((row) => isNumber(row[name]) && row[name] <= range[1]));
  const outline = (name) => rows.filter((row) => row[name] !== undefined).map((row, i, own) => {
    return isNumber(row[name]) ? `${isNumber(own[i - 1]?.[name]) ? "L" : "M"}${x(row.distance)} ${y(row[name])}` : "";
  });
  const lines = names.map((name) => svg("path", { d: outline(name).join(""), fill: "none", class: name, ...LINES[name] }));
  const area = { y: top, width, height: height - top - bottom }; // which cuts the class where it runs far above
  let at = left + 20;
  const key = names.flatMap((name) => {
    const from = at;
    at += 48 + 6 * say(`line-${name}`).length;
    return [svg("path", { d: `M${from} 7h28`, ...LINES[name] }), svg("text", { x: from + 32, y: 11 }, say(`line-${name}`))];
  });
  const plotted = svg("svg", { ...area, viewBox: `0 ${top} ${width} ${area.height}` }, ...lines);
  return svg("svg", { width, height, role: "img" }, ...axes(width, x, y, length, range), ...nodeNames(network, rows, x), plotted, ...key);
}

function showProfile({ network, figures, ends, legs }, close) {
  const section = byId("profile");
  section.hidden = !ends;
  if (!ends) return;
  const names = { start: network.nodeName(ends[0]), end: network.nodeName(ends[1]) };
  const rows = legs ? profileRows(network, figures, legs) : [];
  const inPipes = rows.filter((row) => isNumber(row.pressure));
  const worst = inPipes.reduce((least, row) => (row.pressure < least.pressure ? row : least), inPipes[0]);
  const least = worst && say("profile-least", { value: number(worst.pressure, 2), distance: number(worst.distance, 0) });
  const [, most] = extent(rows.map((row) => row.greatest));
  const greatest = most > -Infinity && html("p", {}, `${say("greatest")}: ${number(most, 2)} m.`);
  const title = say(rows.length ? "profile" : "no-route", names);
  const button = html("button", { type: "button", click: close }, say("close"));
  section.replaceChildren(html("header", {}, html("h2", {}, title), least && html("p", {}, least), greatest, button));
  if (rows.length) section.append(filled(chart(network, rows, section.clientWidth - 28), { "aria-label": title }, []));
}
