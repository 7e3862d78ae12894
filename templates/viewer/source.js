// Where the parts of one design come from: the page itself, or else the server.

class Source {
  constructor(edition, isInPage) {
    Object.assign(this, { edition, isInPage, parts: new Map() });
  }

  // Null where the server has gone, or has moved on to a newer design.
  async read(name) {
    const held = this.isInPage && byId(`part-${name}`);
    if (held) return JSON.parse(held.textContent);
    const answer = await fetch(`/part/${this.edition}/${name}`).catch(() => null);
    if (answer?.ok) return answer.json();
    this.parts.delete(name);
    return null;
  }

  part(name) {
    if (!this.parts.has(name)) this.parts.set(name, this.read(name));
    return this.parts.get(name);
  }
}

// Tells each status of the server as it comes, and null when it has gone. It may come back, as another process.
async function followServer(status, tell) {
  for (;;) {
    const signal = AbortSignal.timeout(10_000); // it answers within 4 s, unless it is suspended
    const answer = await fetch(`/news/${status?.version ?? "none"}`, { signal }).catch(() => null);
    status = answer?.ok ? await answer.json().catch(() => null) : null;
    await tell(status);
    if (!status) await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}
