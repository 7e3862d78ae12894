// The chosen element: its figures, its line in the file, what it joins, its findings and its cruceros.

const MOST_CARDS = 12;
const withUnit = (value, digits, unit) => (isNumber(value) ? `${number(value, digits)} ${unit}` : null);

function nodeRows(network, figures, node) {
  const flow = figures.demand?.[node], isStore = ["reservoir", "tank", "well"].includes(network.nodes.kind[node]);
  const taken = isStore ? (flow < 0 ? "supplied" : "received") : "demand";
  return [
    ["elevation", withUnit(network.nodes.elevation[node], 2, "m")],
    ["head", withUnit(figures.head?.[node], 2, "m")],
    [network.nodes.kind[node] === "chamber" ? "at-inlet" : "pressure", withUnit(figures.pressure?.[node], 2, "m")],
    [taken, withUnit(isStore && flow ? Math.abs(flow) : flow, 2, "L/s")],
  ];
}

function linkRows(network, figures, link) {
  const { links } = network, flow = figures.flow?.[link], isPump = links.kind[link] === "pump";
  const served = figures.served?.[link], loss = served?.loss ?? figures.loss?.[link];
  const [start, end] = [links.start[link], links.end[link]].map((node) => network.nodeName(node));
  const way = flow ? ` (${say("direction", flow > 0 ? { start, end } : { start: end, end: start })})` : "";
  const atEnd = (entering, node) => say(entering > 0 ? "enters" : "leaves", { flow: number(Math.abs(entering), 2), node });
  const flows = served
    ? [["flow", `${atEnd(flow, start)}; ${atEnd(-served.end, end)}`], ["served", withUnit(flow - served.end, 2, "L/s")]]
    : [["flow", isNumber(flow) && withUnit(Math.abs(flow), 2, "L/s") + way]];
  const isClosed = figures.closed?.includes(link);
  return [
    ["reach", links.whole[link] && network.stations(link).map((station) => number(station, 1)).join(" – ")],
    ["length", withUnit(links.length[link], 2, "m")],
    ["diameter", withUnit(links.diameter[link], undefined, "mm")],
    ["make", links.make[link]],
    ["rating", withUnit(links.rating[link], 1, "m")],
    ["state", isClosed && say("closed")],
    ...flows,
    [served ? "greatest-velocity" : "velocity", withUnit(figures.velocity?.[link], 2, "m/s")],
    [isPump ? "lift" : "loss", isNumber(loss) && !isClosed && withUnit(isPump ? -loss : Math.abs(loss), 2, "m")],
    ["least", withUnit(figures.least?.[link], 2, "m")],
    ["greatest", withUnit(figures.greatest?.[link], 2, "m")],
  ];
}

function neighbours(network, { kind, index }, choose) {
  const others = kind === "node" ? network.linksAt[index] : [network.links.start[index], network.links.end[index]];
  return others.map((other) => {
    const element = { kind: kind === "node" ? "link" : "node", index: other };
    const click = async () => {
      await choose(element);
      byId("details").querySelector("h2")?.focus(); // the button is gone, and the keyboard goes on from here
    };
    return html("button", { type: "button", click }, network.name(element));
  });
}

async function cruceroCard(network, source, crucero) {
  const card = await source.part(`card-${crucero.card}`);
  if (!card) return null;
  const nameOf = (id) => (network.find("link", id) ? network.name(network.find("link", id)) : id ?? say("source-flange"));
  const values = { number: crucero.number, station: number(crucero.station, 1) };
  return html("div", { class: "crucero" },
    html("h3", {}, say(isNumber(crucero.station) ? "crucero-at" : "crucero", values)),
    html("img", { alt: say("sketch"), src: `data:image/svg+xml,${encodeURIComponent(card.sketch)}` }),
    html("ul", { class: "pieces" }, ...inLanguage(card.pieces).map((piece) => html("li", {}, piece))),
    html("p", { class: "quiet" }, crucero.arms.map(([letter, id]) => `${letter} = ${nameOf(id)}`).join(", ")));
}

async function addCruceros(holder, network, source, element) {
  const all = (await source.part("cruceros"))?.[`${element.kind}:${network.ownId(element)}`] ?? [];
  const [first, last] = element.kind === "link" ? network.stations(element.index) : [];
  const own = all.filter(({ station }) => !isNumber(station) || !(station < first || station > last));
  const add = async (from) => {
    const cards = await Promise.all(own.slice(from, from + MOST_CARDS).map((one) => cruceroCard(network, source, one)));
    const more = html("button", { type: "button", click: () => { more.remove(); add(from + MOST_CARDS); } });
    more.textContent = `+ ${own.length - from - MOST_CARDS}`;
    holder.append(...cards.filter(Boolean), ...(own.length > from + MOST_CARDS ? [more] : []));
  };
  await add(0);
}

function showDetails({ network, figures, chosen, source, marks }, choose) {
  const section = byId("details");
  if (!chosen) return section.replaceChildren(html("p", { class: "quiet" }, say("hint")));
  const { kind, index } = chosen, columns = network.columns(chosen), id = network.ownId(chosen);
  const rows = (kind === "node" ? nodeRows : linkRows)(network, figures, index);
  rows.push(["source", placeInFile({ file: columns.file[index], line: columns.line[index] })]);
  const cells = rows.filter(([, text]) => text).map(([key, text]) => html("tr", {}, html("th", {}, say(key)), html("td", {}, text)));
  const findings = network.design.findings.filter((one) => one.kind === kind && one.element === id);
  const mark = !findings.length && marks.find((one) => one.kind === kind && one.id === id);
  const cruceros = html("div");
  section.replaceChildren(
    html("h2", { tabindex: -1 }, `${say(columns.kind[index])} ${network.name(chosen)}`),
    html("table", {}, ...cells),
    html("p", {}, `${say("joins")}: `, ...neighbours(network, chosen, choose)),
    html("ul", { class: "findings" }, ...findings.map((one) => findingItem({ ...one, more: 0 })), mark && say(`mark-${mark.severity}`)),
    cruceros);
  addCruceros(cruceros, network, source, chosen);
}
