// The verdict, the findings, the criteria, and a mistake in the file.

const SIGNS = { error: "✖", warning: "▲", note: "•" };
const placeInFile = ({ file, line }) => (line ? `${file}:${line}` : file ?? "");

// With `click`, it is a button.
function findingItem(finding, click) {
  const heading = html("strong", {}, `${SIGNS[finding.severity]} ${say(finding.severity)} `);
  const place = html("span", { class: "quiet" }, `${placeInFile(finding)} [${finding.code}]`);
  const parts = [heading, place, html("br"), inLanguage(finding.message)];
  const body = click ? html("button", { type: "button", click }, ...parts) : html("div", {}, ...parts);
  const more = finding.more && html("p", { class: "quiet" }, say("more", { count: finding.more }));
  return html("li", { class: finding.severity }, body, more);
}

function checkRow({ title, status, remark, figures: [value, limit], sign, unit }) {
  const figures = isNumber(value) && isNumber(limit) ? `${number(value, 2)} (${sign} ${number(limit, 2)}) ${unit}` : "";
  return html("tr", { class: status }, html("th", {}, inLanguage(title)), html("td", {}, figures), html("td", {}, inLanguage(remark)));
}

function showFindings(network, goTo) {
  const { findings, checks } = network.design;
  const items = findings.map((one) => findingItem(one, network.find(one.kind, one.element) && (() => goTo(one))));
  byId("findings").replaceChildren(...(items.length ? items : [html("li", { class: "quiet" }, say("no-findings"))]));
  byId("checks").replaceChildren(...checks.map(checkRow));
}

// A verdict that may no longer be the file's is never shown as if it were.
function showVerdict(design, status) {
  const mistake = status?.mistake, isStale = Boolean(start.live) && (!status || Boolean(mistake) || status.working);
  const verdict = design ? inLanguage(design.verdict) : "", badge = byId("verdict");
  badge.hidden = !design;
  badge.className = isStale ? "stale" : design?.status ? "fails" : "passes";
  badge.textContent = isStale ? say("last-good", { verdict }) : `${design?.status ? "✖" : "✔"} ${verdict}`;
  byId("activity").textContent = start.live && !status ? say("gone") : status?.working ? say("working") : "";
  byId("mistake").hidden = !mistake;
  if (!mistake) return;
  byId("mistake").replaceChildren(
    html("h2", {}, inLanguage(mistake.verdict)),
    html("ul", { class: "findings" }, ...mistake.findings.map((one) => findingItem(one))),
    html("p", { class: "quiet" }, design && say("stale")));
}
