// What the reader has chosen, kept by name so that it outlasts a save, and the controls that change it.

const choice = { state: "scenario:design", quantity: "pressure", element: null, station: null, lastNode: null, ends: null };
const shown = { source: null, network: null, marks: [], status: start.live, turn: 0 };
const map = new MapView(byId("map"), (element) => choose(element));

const moments = () => shown.network.design.states.filter((state) => state.group === "period");

function showControls(network) {
  const groups = ["scenarios", "envelope", "period"].map((group) => {
    const states = network.design.states.filter((state) => state.group === group);
    const options = states.map((state) => html("option", { value: state.key }, inLanguage(state.title)));
    return options.length ? html("optgroup", { label: say(group) }, ...options) : "";
  });
  byId("state").replaceChildren(...groups);
  byId("colour").replaceChildren(...Object.keys(QUANTITIES).map((key) => html("option", { value: key }, say(key))));
  byId("time-label").hidden = !moments().length;
  byId("time").max = moments().length - 1;
}

async function showScene() {
  const { source, network, marks } = shown, turn = ++shown.turn;
  if (!network) return;
  const { states } = network.design, rank = Math.max(states.findIndex((state) => state.key === choice.state), 0);
  const isMoment = states[rank].group === "period";
  const [figures, basis] = await Promise.all([rank, isMoment ? 0 : rank].map((one) => source.part(`state-${one}`)));
  if (turn !== shown.turn) return;
  if (!figures || !basis) { // the controls go back to what the map still shows
    if (map.scene) byId("state").value = choice.state = map.scene.key;
    return;
  }
  byId("state").value = states[rank].key;
  byId("colour").value = choice.quantity;
  if (isMoment) Object.assign(byId("time"), { value: moments().indexOf(states[rank]), ariaValueText: inLanguage(states[rank].title) });
  const chosen = choice.element && network.find(choice.element.kind, choice.element.id);
  const found = choice.ends?.map((id) => network.find("node", id)?.index);
  const ends = found?.every(isNumber) ? found : null;
  const hasSpot = chosen && (chosen.kind === "node" || isNumber(choice.station));
  const scene = {
    source, network, figures, marks, chosen, ends,
    key: states[rank].key,
    legs: ends && network.route(...ends),
    spot: hasSpot && network.locate(chosen, choice.station).point,
    shading: new Shading(network, figures, basis, choice.quantity),
  };
  showDetails(scene, choose);
  showProfile(scene, () => change({ ends: null, lastNode: null }).then(() => byId("map").focus()));
  showLegend(scene);
  map.show(scene);
}

function change(changes) {
  Object.assign(choice, changes);
  return showScene();
}

// A second node gives the profile from the one before. A pipe with a profile of its own gives that.
function choose(element) {
  const { network } = shown;
  if (!element) return change({ element: null, lastNode: null, ends: null });
  const id = network.columns(element).id[element.index], changes = { element: { kind: element.kind, id }, station: null };
  if (element.kind === "node") {
    changes.lastNode = id;
    if (choice.lastNode !== null && choice.lastNode !== id) changes.ends = [choice.lastNode, id];
  } else if (network.points.profiles[element.index]) {
    const parts = network.partsOf(element.index);
    changes.ends = [network.links.start[parts[0]], network.links.end[parts.at(-1)]].map((node) => network.nodes.id[node]);
  }
  return change(changes);
}

async function goToFinding(finding) {
  const { network } = shown, { element, point } = network.locate(network.find(finding.kind, finding.element), finding.station);
  const minutes = (key) => key.split(":").slice(1).reduce((sum, part, rank) => sum + part * 60 ** (1 - rank), 0);
  const next = () => moments().find((state) => minutes(state.key) > minutes(finding.state))?.key ?? "least";
  const fallback = finding.state?.startsWith("step:") ? next() : choice.state; // between two reported times
  Object.assign(choice, { lastNode: null, ends: null });
  choice.state = network.design.states.some((state) => state.key === finding.state) ? finding.state : fallback;
  choose(element);
  await change({ station: finding.station });
  map.goTo(point);
  byId("details").querySelector("h2")?.focus();
}

function matches(text) {
  const { network } = shown, wanted = text.trim().toLowerCase(), found = [];
  for (const kind of network && wanted ? ["node", "link"] : []) {
    network.columns({ kind }).id.forEach((_, index) => {
      const name = network.name({ kind, index });
      if (name.toLowerCase().includes(wanted)) found.push({ kind, index, name });
    });
  }
  return found.sort((a, b) => (b.name === text) - (a.name === text) || a.name.length - b.name.length);
}

// Again, it gives the next of that name: a node and a pipe may share one, and so do a pipe's reaches.
async function find(text) {
  const all = matches(text), alike = all.filter((one) => one.name === all[0].name), chosen = map.scene?.chosen;
  const element = alike[(alike.findIndex((one) => one.kind === chosen?.kind && one.index === chosen.index) + 1) % alike.length];
  if (!element) return byId("details").replaceChildren(html("p", {}, say("not-found", { name: text })));
  await choose(element);
  map.goTo(shown.network.locate(element).point);
}

async function showAll() {
  const { network } = shown;
  translatePage();
  if (network) {
    reader.decimal = network.design.decimal;
    document.title = byId("title").textContent = network.design.title;
    showControls(network);
    showFindings(network, goToFinding);
    await showScene();
  }
  showVerdict(network?.design, shown.status);
}

// False where that design is no longer to be had.
async function load(source) {
  const [design] = await Promise.all([source.part("design"), source.part("state-0")]);
  if (!design) return false;
  const network = new Network(design), stations = new Map();
  for (const one of design.findings.toReversed()) stations.set(`${one.kind}:${one.element}`, one.station);
  const marks = design.marks.filter(([kind, id]) => network.find(kind, id)).map(([kind, id, severity]) => {
    return { kind, id, severity, point: network.locate(network.find(kind, id), stations.get(`${kind}:${id}`)).point };
  });
  Object.assign(shown, { source, network, marks });
  return true;
}

async function hear(status) {
  const isNew = Boolean(status?.edition) && (!shown.status || status.edition !== shown.source?.edition);
  const isLoaded = isNew && (await load(new Source(status.edition, false)));
  shown.status = isNew && !isLoaded ? { ...status, working: true } : status;
  if (isLoaded) await showAll();
  else showVerdict(shown.network?.design, shown.status);
}

async function begin() {
  const on = (id, event, action) => byId(id).addEventListener(event, action);
  on("state", "change", (event) => change({ state: event.target.value }));
  on("time", "input", (event) => change({ state: moments()[event.target.value].key }));
  on("colour", "change", (event) => change({ quantity: event.target.value }));
  on("find", "input", (event) => {
    const names = [...new Set(matches(event.target.value).map((one) => one.name))].slice(0, 12);
    byId("found").replaceChildren(...names.map((value) => html("option", { value })));
    if (!event.inputType || event.inputType === "insertReplacementText") { // taken from the list
      if (matches(event.target.value)[0]?.name === event.target.value) find(event.target.value);
    }
  });
  on("find", "keydown", (event) => event.key === "Enter" && find(event.target.value));
  on("zoom-in", "click", () => map.zoom(1.5));
  on("zoom-out", "click", () => map.zoom(1 / 1.5));
  on("fit", "click", () => map.fit());
  on("language", "click", () => {
    reader.language = reader.language === "es" ? "en" : "es";
    showAll();
  });
  window.addEventListener("resize", () => choice.ends && showScene());
  if (byId("part-design")) await load(new Source(start.live?.edition, true));
  await showAll();
  if (start.live) followServer(start.live, hear);
}

begin();
